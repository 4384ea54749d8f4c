#include "evaluation/instrument/clang.h"

#include "base/system/file.h"
#include "base/util/memory.h"

#include <string.h>

typedef struct {
    TraceSites *sites;
    Text *out;
    List metadata; /* the lines such as `!12 = !DILocation(line: 3, scope: !10)`, by their number */
    size_t values; /* that have been named */
} Module;

static void read_metadata(Module *module, const char *text) {
    for (char *line; (line = take_line(&text)) != NULL; free(line)) {
        char *end = line;
        const size_t number = line[0] == '!' ? strtoul(line + 1, &end, 10) : 0;
        if (!starts_with(end, " = ") || end <= line + 1 || number < module->metadata.count)
            continue;
        while (module->metadata.count < number)
            list_add(&module->metadata, "");
        list_add(&module->metadata, line);
    }
}

/* Returns the metadata whose number follows a key in a text, or "". */
static const char *follow(const Module *module, const char *text, const char *key) {
    const char *found = strstr(text, key);
    const size_t number = found != NULL ? strtoul(found + strlen(key), NULL, 10) : SIZE_MAX;
    return number < module->metadata.count ? module->metadata.items[number] : "";
}

/* A string has a backslash and two hexadecimal digits for a special byte. The caller frees it. */
static char *string_after(const char *text, const char *key) {
    Text string = {0};
    const char *next = strstr(text, key);
    for (next = next != NULL ? next + strlen(key) : ""; *next != '"' && *next != '\0'; next++) {
        const bool is_escape =
            next[0] == '\\' && next[1] != '\\' && next[1] != '\0' && next[2] != '\0';
        text_append_char(
            &string,
            (char)(is_escape ? strtol((char[]){next[1], next[2], '\0'}, NULL, 16) : *next));
        next += is_escape ? 2 : next[0] == '\\' && next[1] == '\\';
    }
    return text_release(&string);
}

static size_t add_site(Module *module, const char *instruction, unsigned relation) {
    const char *location = follow(module, instruction, "!dbg !");
    const char *file = follow(module, follow(module, location, "scope: !"), "file: !");
    const char *line = strstr(location, "line: ");
    char *name = string_after(file, "filename: \"");
    char *folder = string_after(file, "directory: \"");
    char *path = name[0] == '<' || name[0] == '\0' || folder[0] == '\0' ? copy_string(name)
                                                                        : path_join(folder, name);
    const size_t site =
        sites_add(module->sites, path,
                  line != NULL ? (int)strtol(line + strlen("line: "), NULL, 10) : 0, relation);
    free(path);
    free(folder);
    free(name);
    return site;
}

static bool is_integer(const char *type) {
    return is_one_of(type, "i8 i16 i32 i64");
}

/* Returns the operand as a hook takes it, after any instruction that converts it. The caller frees
 * that. */
static char *widen(Module *module, const char *type, const char *operand, bool is_signed) {
    const char *wide = is_integer(type) ? "i64" : "double";
    if (strcmp(type, wide) == 0)
        return format_string("%s %s", wide, operand);
    const char *conversion = is_integer(type)                       ? (is_signed ? "sext" : "zext")
                             : is_one_of(type, "half bfloat float") ? "fpext"
                                                                    : "fptrunc";
    text_printf(module->out, "  %%ulpscope.%zu = %s %s %s to %s\n", module->values, conversion,
                type, operand, wide);
    return format_string("%s %%ulpscope.%zu", wide, module->values++);
}

static void write_call(Module *module, size_t site, const char *type, const char *a, const char *b,
                       bool is_signed) {
    char *first = widen(module, type, a, is_signed);
    char *second = widen(module, type, b, is_signed);
    text_printf(module->out, "  call void @ulpscope_compare_%s(i64 %zu, %s, %s)\n",
                !is_integer(type) ? "doubles"
                : is_signed       ? "signed"
                                  : "unsigned",
                site, first, second);
    free(second);
    free(first);
}

/* Then each operand is one word: no vector, and no constant expression. */
static bool is_simple(const char *instruction) {
    return strpbrk(instruction, "<(\"") == NULL;
}

static List words_of(const char *line) {
    List words = {0};
    for (line += strspn(line, " ,"); *line != '\0'; line += strspn(line, " ,")) {
        list_adopt(&words, copy_substring(line, strcspn(line, " ,")));
        line += strcspn(line, " ,");
    }
    return words;
}

/* It is like `%5 = fcmp fast olt double %4, 1.0e+03, !dbg !12`. */
static void instrument_comparison(Module *module, const List *words, const char *line) {
    size_t at = 3;
    while (at < words->count && !is_integer(words->items[at]) &&
           !is_one_of(words->items[at], "half bfloat float double x86_fp80 fp128"))
        at++;
    if (at + 2 >= words->count)
        return;
    const char *type = words->items[at];
    const char *predicate = words->items[at - 1];
    const bool is_signed = predicate[0] != 'u';
    const unsigned relation =
        is_integer(type)
            ? relation_named(predicate + (strlen(predicate) > 2), "lt eq le gt ne ge")
            : relation_named(predicate, "olt oeq ole ogt one oge ord uno ult ueq ule ugt une uge");
    write_call(module, add_site(module, line, relation), type, words->items[at + 1],
               words->items[at + 2], is_signed);
}

/* It is like `switch i32 %5, label %9 [`, and then `i32 1, label %7` for each case. */
static void instrument_switch(Module *module, const List *words, const char *rest) {
    List values = {0};
    char *line;
    for (; (line = take_line(&rest)) != NULL && !starts_with(line, "  ]"); free(line)) {
        List own = words_of(line);
        if (own.count > 1)
            list_add(&values, own.items[1]);
        list_clear(&own);
    }
    const size_t site = add_site(module, line != NULL ? line : "", IS_EQUAL);
    for (size_t i = 0; i < values.count; i++)
        write_call(module, site, words->items[1], words->items[2], values.items[i], true);
    free(line);
    list_clear(&values);
}

void instrument_llvm(const char *module, TraceSites *sites, Text *instrumented) {
    Module own = {.sites = sites, .out = instrumented};
    read_metadata(&own, module);
    for (char *line; (line = take_line(&module)) != NULL; free(line)) {
        List words = starts_with(line, "  switch ") || strstr(line, "cmp ") != NULL ? words_of(line)
                                                                                    : (List){0};
        if (words.count > 2 && is_one_of(words.items[2], "icmp fcmp") && is_simple(line))
            instrument_comparison(&own, &words, line);
        else if (words.count > 2 && starts_with(line, "  switch ") && is_integer(words.items[1]) &&
                 is_simple(line))
            instrument_switch(&own, &words, module);
        text_printf(instrumented, "%s\n", line);
        list_clear(&words);
    }
    text_append(instrumented, "declare void @ulpscope_compare_doubles(i64, double, double)\n"
                              "declare void @ulpscope_compare_signed(i64, i64, i64)\n"
                              "declare void @ulpscope_compare_unsigned(i64, i64, i64)\n");
    list_clear(&own.metadata);
}
