#include "evaluation/compile/wrapper.h"

#include "base/util/memory.h"
#include "evaluation/compile/typedefs.h"
#include "evaluation/harness/mailbox.h"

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

static void write_loop_head(Text *code, const Spec *spec, const char *name) {
    text_printf(code,
                "ULPSCOPE_EXTERN void %s(void *, const void *, const void *, __SIZE_TYPE__);\n"
                "void %s(void *__restrict ulpscope_to, const void *__restrict ulpscope_from0,\n"
                "        const void *__restrict ulpscope_from1, __SIZE_TYPE__ ulpscope_n) {\n"
                "ulpscope_result_element *ulpscope_out = (ulpscope_result_element *)ulpscope_to;\n",
                name, name);
    for (int i = 0; i < MAX_ARITY; i++)
        text_printf(code,
                    "const ulpscope_%s_element *ulpscope_in%d = "
                    "(const ulpscope_%s_element *)ulpscope_from%d;\n",
                    argument_name(&spec->numerics, i), i, argument_name(&spec->numerics, i), i);
}

static const char *parameters_of(const Spec *spec) {
    return spec->numerics.arity == 1      ? "ulpscope_x"
           : spec->numerics.y_comes_first ? "ulpscope_y, ulpscope_x"
                                          : "ulpscope_x, ulpscope_y";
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

static bool has_32_bit_integer(const Signature *signature) {
    const Element elements[] = {signature->arguments[0], signature->arguments[1],
                                signature->result};
    bool has = false;
    for (size_t i = 0; i < COUNT_OF(elements); i++)
        has |= element_is_integer(elements[i]) && elements[i].size == (int)sizeof(int32_t);
    return has;
}

/* C would quietly convert for a function that takes or returns another type. The + lets a class
 * that converts to a float pass. Where int and long are alike either will do, and check_c_types
 * has had the last word. */
static void write_type_check(Text *code, const Spec *spec, const char *function) {
    const Signature *signature = &spec->signature;
    const bool is_float =
        signature->result.kind == ELEMENT_FLOATING && signature->result.size >= (int)sizeof(float);
    text_printf(code, "#if %s\n",
                has_32_bit_integer(signature) ? "__SIZEOF_LONG__ != __SIZEOF_INT__" : "1");
    text_printf(code, "ULPSCOPE_EXPECT_RESULT((%s%s(%s)));\n", is_float ? "+" : "", function,
                argument_names(&spec->numerics));
    if (strpbrk(function, ":<") == NULL)
        text_printf(code,
                    "#if !defined __cplusplus && !defined %s\n"
                    "ULPSCOPE_EXPECT(__typeof__(*%s), ulpscope_result(%s), "
                    "it_has_another_type);\n"
                    "#endif\n",
                    function, function, parameters_of(spec));
    text_append(code, "#endif\n");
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
        function, argument_names(&spec->numerics), address,
        signature->output == 0 ? "value" : "other");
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
                spec->numerics.arity > 1 ? ", (void)y" : "");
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
    for (int i = 0; i < signature->arity; i++) {
        const char *name = argument_name(&spec->numerics, i);
        text_printf(code, "ulpscope_%s %s = ", name, name);
        if (kind != LOOP_PLAIN)
            text_printf(code, "(ulpscope_%s)((ulpscope_%s)ulpscope_link + ", name, name);
        text_printf(code, "*(const ulpscope_%s_memory *)(ulpscope_in%d + ulpscope_i)%s;\n", name, i,
                    kind != LOOP_PLAIN ? ")" : "");
    }
    if (kind == LOOP_BARE_CHAIN) {
        text_printf(code, "ulpscope_result ulpscope_value = (ulpscope_result)x;\n%s",
                    signature->arity == 2 ? "(void)y;\n" : "");
    } else if (signature->kind == CALL_POINTERS) {
        write_pointer_call(code, spec, function);
    } else if (spec->texts[KEY_CALL] != NULL) {
        write_users_call(code, spec);
    } else {
        text_printf(code, "ulpscope_result ulpscope_value = %s(%s);\n", function,
                    argument_names(&spec->numerics));
        if (signature->lanes == 1)
            write_type_check(code, spec, function);
    }
    if (kind != LOOP_PLAIN)
        text_printf(code, "ulpscope_link = (ulpscope_result)(ulpscope_value %c ulpscope_zero);\n",
                    element_is_integer(signature->result) ? '&' : '*');
    text_append(code,
                "*(ulpscope_result_memory *)(ulpscope_out + ulpscope_i) = ulpscope_value;\n}\n");
}

/* Writes the arguments or their types, with the predicate or its type in its place. */
static void write_with_predicate(Text *code, const Signature *signature, const char *others,
                                 const char *predicate) {
    if (signature->predicate == PREDICATE_FIRST)
        text_printf(code, "%s, ", predicate);
    text_append(code, others);
    if (signature->predicate == PREDICATE_LAST)
        text_printf(code, ", %s", predicate);
}

/* Lanes past the end hold a copy of the first, so that they raise no flag of their own. */
static void write_scalable_loop(Text *code, const Spec *spec, const char *function) {
    const Signature *signature = &spec->signature;
    text_printf(code,
                "uint64_t ulpscope_i;\n"
                "for (ulpscope_i = 0; ulpscope_i < ulpscope_n; ulpscope_i += svcntb() / %d) {\n"
                "const svbool_t pg = svwhilelt_b%d_u64(ulpscope_i, ulpscope_n);\n",
                signature->result.size, 8 * signature->result.size);
    for (int i = 0; i < signature->arity; i++) {
        const char *name = argument_name(&spec->numerics, i);
        text_printf(code,
                    "ulpscope_%s %s = svld1(pg, (const ulpscope_%s_memory *)ulpscope_in%d + "
                    "ulpscope_i);\n%s = svsel(pg, %s, svdup_lane(%s, 0));\n",
                    name, name, name, i, name, name, name);
    }
    if (spec->texts[KEY_CALL] != NULL) {
        write_users_call(code, spec);
    } else {
        text_printf(code, "ulpscope_result ulpscope_value = %s(", function);
        write_with_predicate(code, signature, argument_names(&spec->numerics), "pg");
        text_append(code, ");\n");
    }
    text_append(
        code,
        "svst1(pg, (ulpscope_result_memory *)ulpscope_out + ulpscope_i, ulpscope_value);\n}\n");
}

/* Writes those of a call, or with `are_types` those of a declaration. The count converts to any
 * integer type without a warning. */
static void write_array_arguments(Text *code, const Spec *spec, bool are_types) {
    const Signature *signature = &spec->signature;
    for (int i = 0; i < signature_array_arguments(signature); i++) {
        text_append(code, i > 0 ? ", " : "");
        if (signature->order[i] == ARGUMENT_OUT)
            text_append(code, are_types ? "ulpscope_result_element *" : "ulpscope_out");
        if (signature->order[i] == ARGUMENT_COUNT)
            text_append(code, are_types ? "__SIZE_TYPE__" : "(unsigned short)ulpscope_n");
        for (int k = 0; k < signature->arity && signature->order[i] == ARGUMENT_IN; k++)
            text_printf(code,
                        are_types ? "%sulpscope_%s_element *"
                                  : "%s(ulpscope_%s_element *)ulpscope_in%d",
                        k > 0 ? ", " : "", argument_name(&spec->numerics, k), k);
    }
}

static void write_array_call(Text *code, const Spec *spec, const char *function) {
    if (spec->signature.kind == CALL_IN_PLACE)
        text_append(
            code,
            "ulpscope_copy(ulpscope_out, ulpscope_in0, ulpscope_n * sizeof *ulpscope_in0);\n");
    if (spec->texts[KEY_CALL] != NULL) {
        text_printf(
            code,
            "{\nulpscope_result_element *out = ulpscope_out;\n"
            "const ulpscope_%s_element *in = ulpscope_in0;\n__SIZE_TYPE__ n = ulpscope_n;\n",
            argument_name(&spec->numerics, 0));
        for (int i = 0; i < MAX_ARITY && spec->numerics.arity > 1; i++)
            text_printf(code, "const ulpscope_%s_element *%s = ulpscope_in%d;\n",
                        argument_name(&spec->numerics, i), argument_name(&spec->numerics, i), i);
        text_printf(code, "(void)out, (void)in, (void)n%s;",
                    spec->numerics.arity > 1 ? ", (void)x, (void)y" : "");
        write_users_text(code, spec, KEY_CALL);
        text_append(code, ";\n}\n");
        return;
    }
    text_printf(code, "%s(", function);
    write_array_arguments(code, spec, false);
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
    const Signature *signature = &spec->signature;
    text_printf(code, "ULPSCOPE_EXTERN %s ulpscope_function(",
                signature->kind == CALL_VALUE ? "ulpscope_result" : "void");
    if (!signature_takes_array(signature))
        write_with_predicate(code, signature, parameters_of(spec), "svbool_t");
    text_repeat(code, ", ulpscope_result *", (size_t)signature->outputs);
    write_array_arguments(code, spec, true);
    text_printf(code, ") ULPSCOPE_SYMBOL(\"%s\");\n", spec->texts[KEY_SYMBOL]);
}

/* Moves to the comma or the bracket after an argument. Returns the type that it is taken to have.
 */
static const char *pass_argument(Scanner *scanner) {
    int tokens = 0;
    const char *type = "ulpscope_x";
    Scanner first = *scanner;
    const bool is_widened = scanner_advance(&first) && starts_with(first.start, "(long long)");
    for (int depth = 0;
         scanner_advance(scanner) && (depth > 0 || strchr(",)", *scanner->start) == NULL);
         tokens++) {
        depth +=
            (strchr("([{", *scanner->start) != NULL) - (strchr(")]}", *scanner->start) != NULL);
        type = scanner_is(scanner, "y")    ? "ulpscope_y"
               : scanner_is(scanner, "pg") ? "svbool_t"
                                           : type;
    }
    return is_widened ? "long long" : tokens == 1 ? type : "ulpscope_x";
}

/* A library has no types. So a function of it that no header declares is taken to have, beside y,
 * pg and a cast to long long, only arguments of the type of x. An argument of another type is an
 * error, and is not converted. */
static void declare_by_arguments(Text *code, const Scanner *call) {
    Text types = {0};
    Text names = {0};
    Text checked = {0};
    Scanner scanner = *call;
    scanner_advance(&scanner);
    for (int i = 0; i == 0 || (scanner.length > 0 && scanner_is(&scanner, ",")); i++) {
        const char *comma = i > 0 ? ", " : "";
        const char *type = pass_argument(&scanner);
        text_printf(&types, "%s%s", comma, type);
        text_printf(&names, "%sulpscope_%d", comma, i);
        text_printf(&checked, "%s__extension__ _Generic((ulpscope_%d), %s: (ulpscope_%d))", comma,
                    i, type, i);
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
    bool can = signature->lanes > 0 && signature->result.kind != ELEMENT_BF16;
    for (const Element *element = signature->arguments; element < signature->arguments + MAX_ARITY;
         element++)
        can &= element->kind != ELEMENT_BF16 &&
               (signature->lanes == 1 || same_element(*element, signature->result));
    return can;
}

static void write_loop(Text *code, const Spec *spec, const char *name, const char *function,
                       LoopKind kind) {
    write_loop_head(code, spec, name);
    if (kind != LOOP_PLAIN && !can_chain(&spec->signature))
        text_append(code, "(void)ulpscope_out, (void)ulpscope_in0, (void)ulpscope_n;\n");
    else if (signature_takes_array(&spec->signature))
        write_array_call(code, spec, function);
    else if (signature_is_scalable(&spec->signature))
        write_scalable_loop(code, spec, function);
    else
        write_value_loop(code, spec, function, kind);
    text_append(code, "(void)ulpscope_in1;\n}\n");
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
    write_typedefs(code, &spec->signature, &spec->numerics);
    if (parts == WRAPPER_NO_LOOP)
        return;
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
    static const char *const names[] = {"ulpscope_loop", "ulpscope_chain", "ulpscope_bare_chain"};
    for (LoopKind kind = LOOP_PLAIN;
         kind <= (parts == WRAPPER_TIMED ? LOOP_BARE_CHAIN : LOOP_PLAIN); kind++)
        write_loop(code, spec, names[kind], function, kind);
}

void wrapper_add_loop(Text *code, const Spec *spec, char *call, const char *name) {
    Spec other = *spec;
    other.texts[KEY_CALL] = call;
    Text loop = {0};
    write_loop(&loop, &other, name, other.texts[KEY_SYMBOL], LOOP_PLAIN);
    text_printf(code, "#line 1 \"<%s>\"\n", name);
    for (char *rest = loop.data; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        if (!starts_with(line, "#line "))
            text_printf(code, "%s\n", line);
    }
    text_clear(&loop);
}
