#include "evaluation/compile/type_check.h"

#include "base/util/memory.h"
#include "definition/prototype.h"
#include "definition/type_keys.h"

static Outcome try_code(const Toolchain *toolchain, const Unit *unit, Text *code) {
    Outcome outcome;
    Error ignored;
    toolchain_compile(toolchain, unit, "-fsyntax-only -Wno-error", code, &outcome, &ignored);
    text_clear(code);
    return outcome;
}

static bool compiler_has(const Toolchain *toolchain, Language language, Element element,
                         const char *key, Error *error) {
    if (element_is_integer(element) || element.size != 2)
        return true;
    const Spec *spec = toolchain->spec;
    const char *name = element_name(element);
    Text code = {0};
    text_printf(&code, "%s ulpscope_same(%s *x) { return *x; }\n", name, name);
    Outcome outcome = try_code(toolchain, &(Unit){.is_first = true, .language = language}, &code);
    const bool has = outcome.succeeded;
    outcome_clear(&outcome);
    if (has || !toolchain_works(toolchain, language, error))
        return has;
    char *compiler = toolchain_describe(toolchain, language);
    const Entry *entry = element.kind == ELEMENT_FLOATING ? type_entry(&spec->document, key)
                                                          : spec_entry(spec, KEY_SIGNATURE);
    entry_error(error, entry, 0,
                "%s has no %s for this target. Give another 'compiler'; or for code that takes the "
                "bits, 'signature = uint16_t f(uint16_t)'",
                compiler, name);
    free(compiler);
    return false;
}

/* The message about ulpscope_other quotes the function's type, and last without typedefs. Returns
 * that without its (*), for the caller to free; NULL for a vector's or for none. */
static char *find_prototype(const char *messages) {
    char *lines = copy_string(messages);
    const char *last = NULL;
    for (char *rest = lines; rest != NULL && last == NULL;) {
        char *line = strsep(&rest, "\n");
        if (strstr(line, "ulpscope_other") == NULL || strstr(line, "vector") != NULL)
            continue;
        while (strsep(&line, "'") != NULL && line != NULL) {
            const char *quoted = strsep(&line, "'");
            last = strstr(quoted, "(*)") != NULL ? quoted : last;
        }
    }
    const char *star = last != NULL ? strstr(last, "(*)") : NULL;
    char *prototype = star != NULL
                          ? format_string("%.*s%s", (int)(star - last), last, star + strlen("(*)"))
                          : NULL;
    free(lines);
    return prototype;
}

/* A prototype is read with a long of 64 bits. Where it has 32, each that stands alone becomes an
 * int. This takes over the prototype, which may be NULL. */
static char *with_size_of_long(const Toolchain *toolchain, Language language, char *prototype) {
    if (prototype == NULL || strstr(prototype, "long") == NULL)
        return prototype;
    Text code = {0};
    text_append(&code, "#if __SIZEOF_LONG__ != 4\n#error\n#endif\ntypedef int ulpscope_some;\n");
    Outcome outcome = try_code(toolchain, &(Unit){.is_first = true, .language = language}, &code);
    for (char *word = prototype; outcome.succeeded && (word = strstr(word, "long")) != NULL;) {
        const size_t length = strlen("long");
        const char *rest = word + length;
        const bool is_long_long = starts_with(rest, " long");
        const bool has_int = starts_with(rest, " int") || starts_with(rest, " unsigned");
        for (size_t i = 0; i < length && !is_long_long && !starts_with(rest, " double"); i++)
            word[i] = (has_int ? "    " : "int ")[i];
        word += is_long_long ? strlen("long long") : length;
    }
    outcome_clear(&outcome);
    return prototype;
}

/* "double", or "(double, int32_t)". The caller frees it. */
static char *name_arguments(const Signature *signature) {
    const Element *elements = signature->arguments;
    return same_element(elements[0], elements[1])
               ? copy_string(element_name(elements[0]))
               : format_string("(%s, %s)", element_name(elements[0]), element_name(elements[1]));
}

static void refuse(const Spec *spec, const Signature *found, Error *error) {
    const char *result = element_name(found->result);
    Text advice = {0};
    if (signature_holds(found, &spec->numerics))
        text_printf(&advice, "Give its 'signature', such as %s f(%s%s%s)", result,
                    element_name(found->arguments[0]), found->arity == 2 ? ", " : "",
                    found->arity == 2 ? element_name(found->arguments[1]) : "");
    else
        suggest_types_for(&advice, found, &spec->numerics);
    char *arguments[2] = {name_arguments(found), name_arguments(&spec->signature)};
    entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY,
                "'%s' has the wrong type: it is a function from %s to %s, not from %s to %s. %s",
                spec->texts[KEY_SYMBOL], arguments[0], result, arguments[1],
                element_name(spec->signature.result), advice.data);
    free(arguments[0]);
    free(arguments[1]);
    text_clear(&advice);
}

bool check_c_types(const Toolchain *toolchain, const Unit *first, Error *error) {
    const Spec *spec = toolchain->spec;
    const Signature *signature = &spec->signature;
    const Element x = signature_element(signature, &spec->numerics, VARIABLE_X);
    const Element y = signature_element(signature, &spec->numerics, VARIABLE_Y);
    if (!compiler_has(toolchain, first->language, x, "input_type", error) ||
        !(same_element(x, y) || compiler_has(toolchain, first->language, y, "type_y", error)) ||
        !compiler_has(toolchain, first->language, signature->result, "result_type", error))
        return false;
    if (spec->texts[KEY_SOURCE] == NULL || spec->texts[KEY_CALL] != NULL || signature->lanes > 1 ||
        signature_is_scalable(signature))
        return true;
    /* A call that cannot be right makes the compiler print the type. */
    Text code = {0};
    text_printf(&code,
                "struct ulpscope_other { int i; };\nvoid ulpscope_take(struct ulpscope_other);\n"
                "void ulpscope_ask(void);\nvoid ulpscope_ask(void) { ulpscope_take(&%s); }\n",
                spec->texts[KEY_SYMBOL]);
    Outcome outcome = try_code(toolchain, first, &code);
    char *prototype = with_size_of_long(toolchain, first->language,
                                        find_prototype(text_string(&outcome.messages)));
    const char *unsupported = prototype != NULL ? read_prototype(prototype).unsupported : NULL;
    Signature found = *signature;
    const bool is_wrong = prototype != NULL && take_elements_of(&found, prototype) &&
                          !(same_element(found.arguments[0], signature->arguments[0]) &&
                            same_element(found.arguments[1], signature->arguments[1]) &&
                            same_element(found.result, signature->result));
    if (unsupported != NULL)
        entry_error(error, spec_entry(spec, KEY_SYMBOL), AT_KEY,
                    "'%s' has %s, which is not supported. " ADVICE_ON_UNSUPPORTED,
                    spec->texts[KEY_SYMBOL], unsupported);
    else if (is_wrong)
        refuse(spec, &found, error);
    free(prototype);
    outcome_clear(&outcome);
    return unsupported == NULL && !is_wrong;
}
