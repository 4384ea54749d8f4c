#include "tools/init/calls.h"

#include "base/util/memory.h"
#include "evaluation/compile/build.h"
#include "evaluation/compile/scanner.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum { HIGHEST_ORDER = 16 };

static bool mentions(const char *call, const char *name) {
    return scanner_find(call, name).length > 0;
}

/* Returns the {} that is a part of a function's name. C++ has others, as in Tag<float>{}. */
static const char *find_blank(const char *pattern) {
    const char *blank = strstr(pattern, "{}");
    for (; blank != NULL; blank = strstr(blank + 1, "{}")) {
        const char *after = blank + 2 + strspn(blank + 2, NAME_CHARACTERS);
        after += strspn(after, " ");
        if (*after == '(' || *after == '<')
            break;
    }
    return blank;
}

bool check_pattern(const char *pattern, Error *error) {
    return (find_blank(pattern) != NULL && (mentions(pattern, "x") || mentions(pattern, "out"))) ||
           FAIL(error,
                "--call: it is a call of x with {} for the function's name, as in 'my::{}(x)'");
}

void add_pattern_calls(FoundList *found, const char *pattern, const List *names) {
    const char *blank = find_blank(pattern);
    const char *start = blank;
    while (start > pattern && strchr(NAME_CHARACTERS, start[-1]) != NULL)
        start--;
    const size_t before = (size_t)(blank - start);
    const size_t after = strspn(blank + 2, NAME_CHARACTERS);
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->items[i];
        const size_t length = strlen(name);
        if (length <= before + after || strncmp(name, start, before) != 0 ||
            strncmp(name + length - after, blank + 2, after) != 0)
            continue;
        char *word = copy_substring(name + before, length - before - after);
        const Reading reading = read_name(word);
        if (is_function_alone(&reading) && !is_sincos(reading.function) &&
            (takes_two(reading.function) || !mentions(pattern, "y"))) {
            Found one = {.name = copy_string(name),
                         .word = copy_string(word),
                         .is_defined = true,
                         .symbol = format_string("%.*s%s%s", (int)(blank - pattern), pattern, word,
                                                 blank + 2)};
            list_add(&one.calls, one.symbol);
            found_add(found, one);
        }
        free(word);
    }
}

/* Appends C text with new names for x and y. */
static void append_renamed(Text *text, const char *code, const char *x, const char *y) {
    const char *done = code;
    for (Scanner token = scanner_for(code); scanner_advance(&token);) {
        const bool is_member = token.start > code && token.start[-1] == '.';
        if (is_member || !(scanner_is(&token, "x") || scanner_is(&token, "y")))
            continue;
        text_printf(text, "%.*s%s", (int)(token.start - done), done,
                    scanner_is(&token, "x") ? x : y);
        done = token.start + 1;
    }
    text_append(text, done);
}

/* Repeats the argument that has x, in the call of the math function, with y in its place. */
static char *with_second_argument(const char *call) {
    Scanner token = scanner_for(call);
    while (scanner_advance(&token)) {
        char *name = scanner_token(&token);
        const bool is_math = scanner_is_name(&token) && read_name(name).function != NULL;
        free(name);
        if (is_math)
            break;
    }
    const char *start = strchr(token.length > 0 ? token.start : call, '(');
    for (const char *end = start; end != NULL && (*end == '(' || *end == ','); start = end) {
        end++;
        for (int depth = 0; *end != '\0' && (depth > 0 || strchr(",)", *end) == NULL); end++)
            depth += (strchr("(<{", *end) != NULL) - (strchr(")>}", *end) != NULL);
        char *argument = copy_substring(start + 1, (size_t)(end - start - 1));
        Text text = {0};
        if (mentions(argument, "x")) {
            text_printf(&text, "%.*s, ", (int)(end - call), call);
            append_renamed(&text, argument + strspn(argument, " "), "y", "y");
            text_append(&text, end);
        }
        free(argument);
        if (text.length > 0)
            return text_release(&text);
    }
    return copy_string(call);
}

char *complete_call(const char *call, const MathFunction *function, const char *order) {
    const char *mark = order != NULL ? strchr(call, ORDER_MARK) : NULL;
    char *ordered = mark != NULL
                        ? format_string("%.*s%s%s", (int)(mark - call), call, order, mark + 1)
                        : copy_string(call);
    if (!takes_two(function))
        return ordered;
    char *whole = mentions(ordered, "y") ? copy_string(ordered) : with_second_argument(ordered);
    const bool is_swapped = takes_y_first(function);
    Text text = {0};
    append_renamed(&text, whole, is_swapped ? "y" : "x", is_swapped ? "x" : "y");
    free(whole);
    free(ordered);
    return text_release(&text);
}

void list_signatures(List *signatures, const Survey *survey, const char *call, const char *type) {
    NumberType number;
    if (survey->signature != NULL) {
        list_add(signatures, survey->signature);
    } else if (mentions(call, "out")) {
        list_add(signatures, mentions(call, "in") ? "array" : "inplace");
    } else if (mentions(call, "pg")) {
        list_add(signatures, "sve");
    } else {
        list_add(signatures, "scalar");
        for (int bytes = 16; bytes <= WIDEST_VECTOR_BYTES && type_named(type, &number); bytes *= 2)
            list_adopt(signatures, format_string("simd%d", 8 * bytes / number.bits));
    }
}

static bool is_pending(const Found *found) {
    return found->calls.count > 0 && found->obstacle == NULL && found->signature == NULL &&
           read_found(found).function != NULL;
}

/* Adds each form of a call to the list, or else the orders of those that are in `compiled`. */
static void list_forms(List *list, const Found *found, const char *call, const List *compiled) {
    const MathFunction *function = read_found(found).function;
    for (int order = 0; order <= (found->has_order ? HIGHEST_ORDER : 0); order++) {
        char *number = format_string("%d", order);
        char *form = complete_call(call, function, found->has_order ? number : NULL);
        if (compiled == NULL || list_has(compiled, form))
            list_add_once(list, compiled == NULL ? form : number);
        free(form);
        free(number);
    }
}

static bool take_first_that_compiles(Found *found, const List *compiled, const char *signature) {
    for (size_t i = 0; i < found->calls.count; i++) {
        list_forms(&found->orders, found, found->calls.items[i], compiled);
        if (found->orders.count == 0)
            continue;
        char *call = copy_string(found->calls.items[i]);
        list_clear(&found->calls);
        list_adopt(&found->calls, call);
        found->signature = copy_string(signature);
        return true;
    }
    return false;
}

/* Returns how many functions have got this signature. */
static size_t resolve_with(const Survey *survey, const char *signature, Error *cause) {
    const FoundList *list = survey->found;
    List forms = {0};
    for (const Found *found = list->all; found < list->all + list->count; found++)
        for (size_t i = 0; i < found->calls.count && is_pending(found); i++)
            list_forms(&forms, found, found->calls.items[i], NULL);
    const bool has_y = strcmp(signature, "inplace") != 0;
    Text lines = {0};
    text_printf(&lines, "reference = x%s\ninterval = all\ntype = %s\ncall = %s\nsignature = %s\n",
                has_y ? " + y" : "", survey_type(survey),
                forms.count > 0 && strstr(forms.items[0], "::") != NULL ? "::x" : "x", signature);
    Spec spec = {0};
    size_t count = 0;
    if (forms.count > 0 && survey_load(&spec, survey, lines.data, cause) &&
        keep_calls_that_compile(&spec, &forms, cause))
        for (Found *found = list->all; found < list->all + list->count; found++)
            count += is_pending(found) && take_first_that_compiles(found, &forms, signature);
    spec_clear(&spec);
    text_clear(&lines);
    list_clear(&forms);
    return count;
}

/* All calls of one pattern have one signature. */
size_t resolve_calls(const Survey *survey, Error *cause) {
    size_t count = 0;
    List signatures = {0};
    list_signatures(&signatures, survey, survey->pattern != NULL ? survey->pattern : "",
                    survey_type(survey));
    for (size_t i = 0; i < signatures.count && (count == 0 || survey->pattern == NULL); i++)
        count += resolve_with(survey, signatures.items[i], i == 0 ? cause : &(Error){0});
    list_clear(&signatures);
    const FoundList *list = survey->found;
    for (Found *found = list->all; found < list->all + list->count; found++)
        if (is_pending(found))
            found->obstacle = survey->pattern != NULL ? DOES_NOT_BUILD : NO_SIGNATURE;
    return count;
}
