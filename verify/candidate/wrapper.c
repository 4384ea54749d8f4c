#include "candidate/wrapper.h"

#include "base/memory.h"
#include "candidate/harness/exchange.h"
#include "candidate/typedefs.h"

#define OUR_LINES "#line 1 \"<ulpscope's calling loop>\"\n"

static const char prologue[] = OUR_LINES
    "#pragma GCC diagnostic ignored \"-Wcast-qual\"\n"
    "#pragma GCC diagnostic ignored \"-Wcast-align\"\n"
    "#pragma GCC diagnostic ignored \"-Wshadow\"\n"
    "#ifdef __cplusplus\n"
    "#pragma GCC diagnostic ignored \"-Wold-style-cast\"\n"
    "#ifndef __clang__\n"
    "#pragma GCC diagnostic ignored \"-Wuseless-cast\"\n"
    "#endif\n"
    "template <class A, class B> struct ulpscope_needs_the_type;\n"
    "template <class A> struct ulpscope_needs_the_type<A, A> {};\n"
    "template <class A, class B> ulpscope_needs_the_type<A, B> ulpscope_compare(const B &);\n"
    "#define ULPSCOPE_EXPECT_RESULT(e) (void)sizeof(ulpscope_compare<ulpscope_result>(e))\n"
    "#define ULPSCOPE_EXTERN extern \"C\"\n"
    "#else\n"
    "#pragma GCC diagnostic error \"-Wimplicit-function-declaration\"\n"
    "#pragma GCC diagnostic error \"-Wincompatible-pointer-types\"\n"
    "#pragma GCC diagnostic error \"-Wint-conversion\"\n"
    "#define ULPSCOPE_EXPECT(a, b, name) \\\n"
    "    (void)sizeof(struct { int name : __builtin_types_compatible_p(a, b) ? 1 : -1; })\n"
    "#define ULPSCOPE_EXPECT_RESULT(e) \\\n"
    "    ULPSCOPE_EXPECT(__typeof__(e), ulpscope_result, the_result_has_another_type)\n"
    "#define ULPSCOPE_EXTERN extern\n"
    "#endif\n"
    "#define ULPSCOPE_QUOTE(text) #text\n"
    "#define ULPSCOPE_PREFIXED(prefix, name) __asm__(ULPSCOPE_QUOTE(prefix) name)\n"
    "#define ULPSCOPE_SYMBOL(name) ULPSCOPE_PREFIXED(__USER_LABEL_PREFIX__, name)\n"
    "ULPSCOPE_EXTERN void ulpscope_copy(void *, const void *, __SIZE_TYPE__);\n";

static void write_loop_head(Text *code, const char *name) {
    text_printf(code,
                "ULPSCOPE_EXTERN void %s(void *, const void *, const void *, __SIZE_TYPE__);\n"
                "void %s(void *__restrict ulpscope_to, const void *__restrict ulpscope_from,\n"
                "        const void *__restrict ulpscope_from_second, __SIZE_TYPE__ ulpscope_n) {\n"
                "ulpscope_result_element *ulpscope_out = (ulpscope_result_element *)ulpscope_to;\n"
                "const ulpscope_input_element *ulpscope_in = (const ulpscope_input_element "
                "*)ulpscope_from;\n"
                "const ulpscope_input_element *ulpscope_second =\n"
                "    (const ulpscope_input_element *)ulpscope_from_second;\n",
                name, name);
}

/* The name of the first argument for 0, and of the second for 1. */
static char variable_at(const Spec *spec, int position) {
    return "xy"[position ^ spec->numerics.y_comes_first];
}

static const char *arguments_of(const Spec *spec) {
    return !spec->numerics.takes_y ? "x" : spec->numerics.y_comes_first ? "y, x" : "x, y";
}

static const char *parameters_of(const Signature *signature) {
    return signature->arity == 2 ? "ulpscope_input, ulpscope_input" : "ulpscope_input";
}

char *unqualified_name(const char *symbol) {
    size_t start = strcspn(symbol, "<");
    const size_t end = start;
    while (start > 0 && symbol[start - 1] != ':')
        start--;
    return copy_substring(symbol + start, end - start);
}

char *setup_function(const Spec *spec) {
    static const char *const endings[] = {"(", ")", ";"};
    Scanner scanner = scanner_for(spec->texts[KEY_SETUP] != NULL ? spec->texts[KEY_SETUP] : "");
    if (!scanner_advance(&scanner) || !scanner_is_name(&scanner))
        return NULL;
    const Scanner name = scanner;
    scanner_advance(&scanner);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (scanner.length > 0 && scanner_is(&scanner, endings[i]))
            scanner_advance(&scanner);
    return scanner.length == 0 ? scanner_token(&name) : NULL;
}

/* So that the compiler's messages name the key. */
static void write_users_text(Text *code, const Spec *spec, Key key) {
    const char *text = spec->texts[key];
    text_printf(code, "\n#line 1 \"<%s>\"\n%.*s\n" OUR_LINES, key_names[key],
                (int)strlen(text) - ends_with(text, ";"), text);
}

/* C would quietly convert for a function that takes or returns another type. The + lets a class
 * that converts to a float pass. */
static void write_type_check(Text *code, const Spec *spec, const char *function) {
    const Signature *signature = &spec->signature;
    const bool is_float =
        signature->result.kind == ELEMENT_FLOATING && signature->result.size >= (int)sizeof(float);
    text_printf(code, "ULPSCOPE_EXPECT_RESULT((%s%s(%s)));\n", is_float ? "+" : "", function,
                arguments_of(spec));
    if (strpbrk(function, ":<") == NULL)
        text_printf(code,
                    "#if !defined __cplusplus && !defined %s\n"
                    "ULPSCOPE_EXPECT(__typeof__(*%s), ulpscope_result(%s), "
                    "it_has_another_type);\n"
                    "#endif\n",
                    function, function, parameters_of(signature));
}

/* Where the types cannot be compared, this still refuses to pass a float for an integer. A macro's
 * own conversions are its own affair. */
static void forbid_conversion(Text *code, const char *function) {
    const bool may_be_macro = scanner_find(function, function).length > 0; /* it is one name */
    text_printf(code,
                "#if !defined %s\n#pragma GCC diagnostic error \"-Wfloat-conversion\"\n#endif\n",
                may_be_macro ? function : "ulpscope_no_macro");
}

static void write_pointer_call(Text *code, const Spec *spec, const char *function) {
    const Signature *signature = &spec->signature;
    const char *address = signature->takes_references && spec->texts[KEY_SOURCE] != NULL ? "" : "&";
    text_printf(
        code,
        "static ulpscope_result ulpscope_blank;\n"
        "ulpscope_result ulpscope_value = ulpscope_blank, ulpscope_other = ulpscope_blank;\n"
        "(void)ulpscope_other;\n"
        "%s(%s, %sulpscope_%s",
        function, arguments_of(spec), address, signature->output == 0 ? "value" : "other");
    if (signature->outputs == 2)
        text_printf(code, ", %sulpscope_%s", address, signature->output == 0 ? "other" : "value");
    text_append(code, ");\n");
}

/* The | refuses a floating value where an integer holds the bits. */
static void write_users_call(Text *code, const Spec *spec) {
    const bool is_scalar = spec->signature.lanes == 1;
    text_printf(code, "ulpscope_result ulpscope_value = %s((",
                is_scalar ? "(ulpscope_result)" : "");
    write_users_text(code, spec, KEY_CALL);
    text_printf(code, ")%s);\n(void)x%s;\n",
                is_scalar && element_is_integer(spec->signature.result) ? " | 0" : "",
                spec->numerics.takes_y ? ", (void)y" : "");
}

/* A chain adds to each argument the result before it times a 0 that the compiler cannot see. */
static void write_value_loop(Text *code, const Spec *spec, const char *function, LoopKind kind) {
    const Signature *signature = &spec->signature;
    if (kind != LOOP_PLAIN)
        text_append(code, "static volatile ulpscope_result ulpscope_hidden_zero;\n"
                          "const ulpscope_result ulpscope_zero = ulpscope_hidden_zero;\n"
                          "ulpscope_result ulpscope_link = ulpscope_zero;\n");
    text_printf(code,
                "__SIZE_TYPE__ ulpscope_i;\n"
                "for (ulpscope_i = 0; ulpscope_i < ulpscope_n; ulpscope_i += %d) {\n",
                signature->lanes);
    for (int i = 0; i < signature->arity; i++)
        text_printf(code,
                    "ulpscope_input %c = %s*(const ulpscope_input_memory *)(ulpscope_%s + "
                    "ulpscope_i)%s;\n",
                    variable_at(spec, i),
                    kind != LOOP_PLAIN ? "(ulpscope_input)((ulpscope_input)ulpscope_link + " : "",
                    i == 0 ? "in" : "second", kind != LOOP_PLAIN ? ")" : "");
    if (kind == LOOP_BARE_CHAIN) {
        text_printf(code, "ulpscope_result ulpscope_value = (ulpscope_result)x;\n%s",
                    signature->arity == 2 ? "(void)y;\n" : "");
    } else if (signature->kind == CALL_POINTERS) {
        write_pointer_call(code, spec, function);
    } else if (spec->texts[KEY_CALL] != NULL) {
        write_users_call(code, spec);
    } else {
        text_printf(code, "ulpscope_result ulpscope_value = %s(%s);\n", function,
                    arguments_of(spec));
        if (signature->lanes == 1)
            write_type_check(code, spec, function);
    }
    if (kind != LOOP_PLAIN)
        text_printf(code, "ulpscope_link = (ulpscope_result)(ulpscope_value %c ulpscope_zero);\n",
                    element_is_integer(signature->result) ? '&' : '*');
    text_append(code,
                "*(ulpscope_result_memory *)(ulpscope_out + ulpscope_i) = ulpscope_value;\n}\n");
}

static void write_array_arguments(Text *code, const Signature *signature,
                                  const char *const *arguments, const char *second) {
    for (int i = 0; i < signature_array_arguments(signature); i++) {
        text_printf(code, "%s%s", i > 0 ? ", " : "", arguments[signature->order[i]]);
        if (signature->order[i] == ARGUMENT_IN && signature->arity == 2)
            text_printf(code, ", %s", second);
    }
}

static void write_array_call(Text *code, const Spec *spec, const char *function) {
    /* The count converts to any integer type without a warning. */
    static const char *const arguments[] = {[ARGUMENT_OUT] = "ulpscope_out",
                                            [ARGUMENT_IN] = "(ulpscope_input_element *)ulpscope_in",
                                            [ARGUMENT_COUNT] = "(unsigned short)ulpscope_n"};
    if (spec->signature.kind == CALL_IN_PLACE)
        text_append(
            code, "ulpscope_copy(ulpscope_out, ulpscope_in, ulpscope_n * sizeof *ulpscope_in);\n");
    if (spec->texts[KEY_CALL] != NULL) {
        text_append(code, "{\nulpscope_result_element *out = ulpscope_out;\n"
                          "const ulpscope_input_element *in = ulpscope_in;\n"
                          "__SIZE_TYPE__ n = ulpscope_n;\n(void)out, (void)in, (void)n;");
        if (spec->numerics.takes_y)
            text_printf(code,
                        "\nconst ulpscope_input_element *%c = in, *%c = ulpscope_second;\n(void)x, "
                        "(void)y;",
                        variable_at(spec, 0), variable_at(spec, 1));
        write_users_text(code, spec, KEY_CALL);
        text_append(code, ";\n}\n");
        return;
    }
    text_printf(code, "%s(", function);
    write_array_arguments(code, &spec->signature, arguments,
                          "(ulpscope_input_element *)ulpscope_second");
    text_append(code, ");\n");
}

/* A name alone would be a statement that does nothing, so it is called. */
static void write_setup(Text *code, const Spec *spec) {
    char *function = setup_function(spec);
    const bool is_undeclared = function != NULL && spec->texts[KEY_SOURCE] == NULL;
    if (is_undeclared)
        text_printf(code,
                    "ULPSCOPE_EXTERN void ulpscope_own_setup(void) ULPSCOPE_SYMBOL(\"%s\");\n",
                    function);
    text_append(code, "ULPSCOPE_EXTERN void ulpscope_setup(void);\nvoid ulpscope_setup(void) {\n");
    if (is_undeclared) {
        text_append(code, "ulpscope_own_setup();\n");
    } else if (spec->texts[KEY_SETUP] != NULL) {
        write_users_text(code, spec, KEY_SETUP);
        text_append(code, strpbrk(spec->texts[KEY_SETUP], "(=+-{") == NULL ? "();\n" : ";\n");
    }
    text_append(code, "}\n");
    free(function);
}

/* By the name that the linker sees, so that no declaration or builtin is in the way. */
static void declare_by_signature(Text *code, const Spec *spec) {
    static const char *const types[] = {[ARGUMENT_OUT] = "ulpscope_result_element *",
                                        [ARGUMENT_IN] = "ulpscope_input_element *",
                                        [ARGUMENT_COUNT] = "__SIZE_TYPE__"};
    const Signature *signature = &spec->signature;
    text_printf(code, "ULPSCOPE_EXTERN %s ulpscope_function(",
                signature->kind == CALL_VALUE ? "ulpscope_result" : "void");
    if (!signature_takes_array(signature))
        text_append(code, parameters_of(signature));
    text_repeat(code, ", ulpscope_result *", (size_t)signature->outputs);
    write_array_arguments(code, signature, types, types[ARGUMENT_IN]);
    text_printf(code, ") ULPSCOPE_SYMBOL(\"%s\");\n", spec->texts[KEY_SYMBOL]);
}

/* For a scanner at the name of a function that is called. */
static int count_arguments(Scanner scanner) {
    int count = 1;
    scanner_advance(&scanner);
    for (int depth = 1; depth > 0 && scanner_advance(&scanner);) {
        depth += (strchr("([{", *scanner.start) != NULL) - (strchr(")]}", *scanner.start) != NULL);
        count += depth == 1 && scanner_is(&scanner, ",");
    }
    return count;
}

/* A library has no types. So a function of it that no header declares is taken to have only
 * arguments of the type of x, and any argument of another type is an error, not converted. */
static void declare_by_arguments(Text *code, const Scanner *call) {
    Text types = {0};
    Text names = {0};
    Text checked = {0};
    for (int i = 0; i < count_arguments(*call); i++) {
        const char *comma = i > 0 ? ", " : "";
        text_printf(&types, "%sulpscope_input", comma);
        text_printf(&names, "%sulpscope_%d", comma, i);
        text_printf(&checked,
                    "%s__extension__ _Generic((ulpscope_%d), ulpscope_input: (ulpscope_%d))", comma,
                    i, i);
    }
    char *name = scanner_token(call);
    text_printf(code,
                "#if !defined %s && !defined __cplusplus\n"
                "extern ulpscope_result ulpscope_of_%s(%s) ULPSCOPE_SYMBOL(\"%s\");\n"
                "#define %s(%s) ulpscope_of_%s(%s)\n#endif\n",
                name, name, types.data, name, name, names.data, name, checked.data);
    free(name);
    text_clear(&checked);
    text_clear(&names);
    text_clear(&types);
}

bool is_undeclared_call(const Spec *spec, const Scanner *token, const char *preprocessed) {
    if (spec->texts[KEY_LIBRARY] == NULL || signature_takes_array(&spec->signature) ||
        !scanner_is_call(token))
        return false;
    char *name = scanner_token(token);
    const bool is_undeclared = !starts_with(name, "__builtin") && strcmp(name, "sizeof") != 0 &&
                               scanner_find(preprocessed, name).length == 0;
    free(name);
    return is_undeclared;
}

bool can_chain(const Signature *signature) {
    return !signature_takes_array(signature) && signature->input.kind != ELEMENT_BF16 &&
           signature->result.kind != ELEMENT_BF16 &&
           (signature->lanes == 1 || same_element(signature->input, signature->result));
}

static void write_loop(Text *code, const Spec *spec, const char *function, LoopKind kind) {
    static const char *const names[] = {"ulpscope_loop", "ulpscope_chain", "ulpscope_bare_chain"};
    write_loop_head(code, names[kind]);
    if (kind != LOOP_PLAIN && !can_chain(&spec->signature))
        text_append(code, "(void)ulpscope_out, (void)ulpscope_in, (void)ulpscope_n;\n");
    else if (signature_takes_array(&spec->signature))
        write_array_call(code, spec, function);
    else
        write_value_loop(code, spec, function, kind);
    text_append(code, "(void)ulpscope_second;\n}\n");
}

/* A header is added only for a name that the user's text needs and the source lacks, so that it
 * cannot clash with the source's own definitions. */
static void include_for_names(Text *code, const char *text, const char *preprocessed) {
    static const char *const headers[][2] = {
        {"stddef.h", "size_t ptrdiff_t NULL offsetof"},
        {"stdint.h",
         "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t intptr_t uintptr_t"},
        {"stdbool.h", "bool true false"},
        {"float.h", "FLT_MIN FLT_MAX FLT_EPSILON DBL_MIN DBL_MAX DBL_EPSILON"}};
    for (size_t row = 0; row < COUNT_OF(headers) && text != NULL; row++) {
        List names = {0};
        list_add_split(&names, headers[row][1]);
        for (size_t i = 0; i < names.count; i++)
            if (scanner_find(text, names.items[i]).length > 0 &&
                scanner_find(preprocessed, names.items[i]).length == 0)
                text_printf(code, "#include <%s>\n", headers[row][0]);
        list_clear(&names);
    }
}

void wrapper_write(Text *code, const Spec *spec, const char *preprocessed, WrapperParts parts) {
    include_for_names(code, spec->texts[KEY_CALL], preprocessed);
    include_for_names(code, spec->texts[KEY_SETUP], preprocessed);
    text_append(code, prologue);
    write_setup(code, spec);
    if (parts == WRAPPER_SETUP_ONLY)
        return;
    write_typedefs(code, &spec->signature);
    const bool is_undeclared = spec->texts[KEY_SOURCE] == NULL && spec->texts[KEY_CALL] == NULL;
    if (is_undeclared)
        declare_by_signature(code, spec);
    for (Scanner token = scanner_for(spec->texts[KEY_CALL] != NULL ? spec->texts[KEY_CALL] : "");
         scanner_advance(&token);)
        if (is_undeclared_call(spec, &token, preprocessed))
            declare_by_arguments(code, &token);
    const char *function = is_undeclared ? "ulpscope_function" : spec->texts[KEY_SYMBOL];
    if (spec->texts[KEY_CALL] == NULL)
        forbid_conversion(code, function);
    write_loop(code, spec, function, LOOP_PLAIN);
    for (LoopKind kind = LOOP_CHAIN; kind <= LOOP_BARE_CHAIN && parts == WRAPPER_TIMED; kind++)
        write_loop(code, spec, function, kind);
}
