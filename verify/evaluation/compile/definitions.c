#include "evaluation/compile/definitions.h"

#include "base/util/memory.h"
#include "base/util/text.h"
#include "evaluation/compile/scanner.h"

#include <string.h>

/* The part of a declaration before its body or its semicolon. */
typedef struct {
    Scanner name; /* with a length of 0 until there is one */
    int bracket_depth;
    bool is_empty;
    bool opens_namespace;
    bool has_initialiser;
    bool has_number_parameter;
    bool is_alias;
} Head;

typedef struct {
    Scanner scanner;
    Scanner previous;
    Head head;
    Head last_head;
    int scope_depth;         /* of namespaces and extern "C" blocks */
    int outermost_namespace; /* its depth; 0 outside any */
} Reader;

static bool is_number_type(const Scanner *token) {
    return is_one_of_bytes(token->start, token->length, "float double int long");
}

static bool is_own_name(const Scanner *token) {
    return token->length > 0 && scanner_is_name(token) && !is_number_type(token) &&
           !is_one_of_bytes(
               token->start, token->length,
               "__attribute__ __attribute __declspec __typeof__ __typeof typeof decltype "
               "alignas _Alignas __asm__ __asm asm void");
}

/* name(...), or (name)(...), which keeps a macro of that name away; or a name with attributes. */
static bool names_function(const Reader *reader) {
    Scanner next = reader->scanner;
    if (!is_own_name(&next))
        return false;
    if (reader->head.bracket_depth == 0)
        return scanner_is_call(&next) ||
               (scanner_advance(&next) && scanner_is(&next, "__attribute__"));
    return reader->head.bracket_depth == 1 && scanner_is(&reader->previous, "(") &&
           scanner_advance(&next) && scanner_is(&next, ")") && scanner_advance(&next) &&
           scanner_is(&next, "(");
}

static void read_head_token(Reader *reader) {
    const Scanner *token = &reader->scanner;
    Head *head = &reader->head;
    const bool is_open = head->name.length == 0 || !scanner_is_call(&head->name);
    if (is_open && !head->has_initialiser && names_function(reader))
        head->name = *token;
    head->is_empty = false;
    head->opens_namespace |= scanner_is(token, "namespace");
    head->has_initialiser |= head->bracket_depth == 0 && scanner_is(token, "=") &&
                             !scanner_is(&reader->previous, "operator") && head->name.length > 0;
    head->has_number_parameter |= head->bracket_depth > 0 && is_number_type(token);
    head->is_alias |= scanner_is(token, "alias") || scanner_is(token, "__alias__") ||
                      scanner_is(token, "ifunc") || scanner_is(token, "__ifunc__");
    head->bracket_depth += scanner_is(token, "(") - scanner_is(token, ")");
}

static void skip_body(Scanner *scanner) {
    for (int depth = 1; depth > 0 && scanner_advance(scanner);)
        if (!scanner->is_in_directive)
            depth += scanner_is(scanner, "{") - scanner_is(scanner, "}");
}

/* Is called at a brace or a semicolon. True if `last_head` is now that of a definition. */
static bool end_head(Reader *reader) {
    const Head head = reader->head;
    const bool opens = scanner_is(&reader->scanner, "{");
    reader->head = (Head){.is_empty = true};
    /* In the oldest style, the parameters are declared between the head and the body. */
    if (head.name.length > 0 || (opens && !head.is_empty))
        reader->last_head = head;
    if (scanner_is(&reader->scanner, "}")) {
        if (reader->outermost_namespace == reader->scope_depth--)
            reader->outermost_namespace = 0;
        return false;
    }
    if (!opens)
        return head.name.length > 0 && head.is_alias;
    if (head.opens_namespace || reader->previous.start[0] == '"') {
        reader->scope_depth++;
        if (head.opens_namespace && reader->outermost_namespace == 0)
            reader->outermost_namespace = reader->scope_depth;
        return false;
    }
    skip_body(&reader->scanner);
    return reader->last_head.name.length > 0 && !reader->last_head.has_initialiser;
}

static bool find_next_definition(Reader *reader) {
    bool is_found = false;
    while (!is_found && scanner_advance(&reader->scanner)) {
        if (reader->scanner.is_in_directive)
            continue;
        if (strchr("{};", reader->scanner.start[0]) != NULL && reader->head.bracket_depth <= 0)
            is_found = end_head(reader);
        else
            read_head_token(reader);
        reader->previous = reader->scanner;
    }
    return is_found;
}

static Reader reader_for(const char *text) {
    return (Reader){.scanner = scanner_for(text), .previous = scanner_for(text)};
}

/* Keeps the command short, for a source with thousands of functions. */
static bool looks_like_builtin(const char *name) {
    enum { LONGEST = 20 };
    return strlen(name) <= LONGEST &&
           name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] == '\0';
}

void list_builtin_namesakes(const char *preprocessed, bool is_cpp, List *names) {
    for (Reader reader = reader_for(preprocessed); find_next_definition(&reader);) {
        const Head *head = &reader.last_head;
        char *name = scanner_token(&head->name);
        /* sqrt(Vector) leaves the builtin sqrt alone, and constant expressions may need that. */
        const bool is_overload = is_cpp && !head->has_number_parameter && !head->is_alias &&
                                 name[strlen(name) - 1] != 'f';
        if (reader.outermost_namespace == 0 && !head->name.is_in_system_header && !is_overload &&
            looks_like_builtin(name))
            list_add_once(names, name);
        free(name);
    }
}

char *file_that_defines(const char *preprocessed, const char *name) {
    List files[2] = {{0}}; /* the user's, and the system's */
    for (Reader reader = reader_for(preprocessed); find_next_definition(&reader);) {
        const Scanner *found = &reader.last_head.name;
        if (!scanner_is(found, name))
            continue;
        char *file = scanner_file(found);
        list_add_once(&files[found->is_in_system_header], file);
        free(file);
    }
    const List *nearest = &files[files[0].count == 0];
    char *file = nearest->count == 1 ? copy_string(nearest->items[0]) : NULL;
    list_clear(&files[0]);
    list_clear(&files[1]);
    return file;
}
