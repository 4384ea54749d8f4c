#include "tools/init/header.h"

#include "base/util/memory.h"
#include "definition/prototype.h"
#include "evaluation/compile/scanner.h"

enum { MOST_SCOPES = 32 };

typedef struct {
    char *name; /* "" for what adds nothing to a name */
    bool is_class;
    bool is_private;
} Scope;

typedef struct {
    Scanner scanner;
    FoundList *found;
    Scope scopes[MOST_SCOPES];
    size_t depth;
    List aliases; /* a name and its type, in turns */
    /* These describe the declaration so far. */
    List head; /* its tokens, without attributes */
    List template_parameters;
    bool is_template;
    long vector_bytes;
} Reader;

/* From an opening bracket to the one that closes it. What is between goes to `inside`, unless that
 * is NULL. */
static void pass_brackets(Scanner *scanner, const char *open, const char *close, List *inside) {
    for (int depth = 1; scanner_advance(scanner);) {
        if (!scanner->is_in_directive)
            depth += scanner_is(scanner, open) - scanner_is(scanner, close);
        if (depth == 0)
            return;
        if (inside != NULL)
            list_adopt(inside, scanner_token(scanner));
    }
}

/* The last definition counts, so a template's parameter hides a typedef. */
static const char *resolved(const Reader *reader, const char *token) {
    if (reader->is_template && list_has(&reader->template_parameters, token))
        return "float";
    for (size_t i = reader->aliases.count; i > 0; i -= 2)
        if (strcmp(reader->aliases.items[i - 2], token) == 0)
            return reader->aliases.items[i - 1];
    return token;
}

static void append_types(Text *text, const Reader *reader, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        const char *token = reader->head.items[i];
        if (is_one_of(token,
                      "static inline extern constexpr __inline __inline__ __extension__ typedef "
                      "restrict __restrict __restrict__ register std :") ||
            token[0] == '"')
            continue;
        const bool is_tight = text->length == 0 || token[0] == ',' ||
                              strchr("(*", text->data[text->length - 1]) != NULL;
        text_printf(text, "%s%s", is_tight ? "" : " ", resolved(reader, token));
    }
}

/* A name that is known as it is, such as q15_t, says more than the type behind it. */
static void add_alias(Reader *reader, const char *name, size_t first, size_t end) {
    if (read_prototype(name).parts[0].kind != PART_UNKNOWN)
        return;
    Text type = {0};
    append_types(&type, reader, first, end);
    const char *element = text_string(&type);
    list_add(&reader->aliases, name);
    list_adopt(&reader->aliases, reader->vector_bytes == 0
                                     ? copy_string(element)
                                     : format_string("__m%ld%s", 8 * reader->vector_bytes,
                                                     strcmp(element, "float") == 0    ? ""
                                                     : strcmp(element, "double") == 0 ? "d"
                                                                                      : "i"));
    text_clear(&type);
}

/* Parameters that have a default are left out. */
static char *prototype_of(const Reader *reader, size_t name_start, size_t open) {
    const List *head = &reader->head;
    size_t end = open + 1;
    size_t last_comma = end;
    for (; end < head->count && strchr(")=", head->items[end][0]) == NULL; end++)
        last_comma = head->items[end][0] == ',' ? end : last_comma;
    const size_t arrow = list_index(head, ">");
    const bool trails = list_has(head, "auto") && arrow > end && arrow < head->count;
    Text text = {0};
    append_types(&text, reader, trails ? arrow + 1 : 0, trails ? head->count : name_start);
    text_append(&text, " f(");
    append_types(&text, reader, open + 1,
                 end < head->count && head->items[end][0] == '=' ? last_comma : end);
    text_append(&text, ")");
    return text_release(&text);
}

static void add_function(Reader *reader, bool is_defined) {
    const List *head = &reader->head;
    const size_t open = list_index(head, "(");
    if (open == head->count || open < 2 || list_index(head, "=") < open ||
        list_has(head, "operator"))
        return;
    size_t start = open - 1;
    while (start >= 3 && head->items[start - 1][0] == ':')
        start -= 3;
    Text name = {0};
    Found found = {.prototype = prototype_of(reader, start, open), .is_defined = is_defined};
    for (const Scope *scope = reader->scopes; scope < reader->scopes + reader->depth; scope++) {
        text_printf(&name, "%s%s", scope->name, scope->name[0] != '\0' ? "::" : "");
        if (scope->is_private || (scope->is_class && !list_has(head, "static")))
            found.obstacle = "a member of a class that is private, or needs an object or a type";
    }
    for (size_t i = start; i < open; i++)
        text_append(&name, head->items[i]);
    const size_t parameters = reader->template_parameters.count;
    if (reader->is_template && parameters != 1)
        found.obstacle = "a template of more than one type";
    found.symbol = format_string("%s%s", name.data, reader->is_template ? "<float>" : "");
    found.name = text_release(&name);
    found_add(reader->found, found);
}

static void open_scope(Reader *reader, Scope scope) {
    reader->scopes[reader->depth++] = scope;
}

static void open_brace(Reader *reader) {
    const List *head = &reader->head;
    const size_t space = list_index(head, "namespace");
    const bool is_class =
        head->count > 1 && is_one_of(head->items[0], "struct class") && !list_has(head, "(");
    if (reader->depth < MOST_SCOPES && space < head->count) {
        Text name = {0};
        for (size_t i = space + 1; i < head->count; i++)
            text_append(&name, head->items[i]);
        open_scope(reader, (Scope){text_release(&name), false, false});
    } else if (reader->depth < MOST_SCOPES && head->count == 2 && head->items[1][0] == '"') {
        open_scope(reader, (Scope){copy_string(""), false, false});
    } else if (reader->depth < MOST_SCOPES && is_class && !reader->is_template) {
        open_scope(reader, (Scope){copy_string(head->items[1]), true, head->items[0][0] == 'c'});
    } else {
        add_function(reader, true);
        pass_brackets(&reader->scanner, "{", "}", NULL);
    }
}

static void end_declaration(Reader *reader) {
    const List *head = &reader->head;
    if (list_has(head, "typedef") && !list_has(head, "("))
        add_alias(reader, head->items[head->count - 1], 0, head->count - 1);
    else if (head->count > 3 && strcmp(head->items[0], "using") == 0 && head->items[2][0] == '=')
        add_alias(reader, head->items[1], 3, head->count);
    else if (!list_has(head, "typedef"))
        add_function(reader, false);
}

/* Keeps the names of those that have no default. */
static void read_template(Reader *reader) {
    List inside = {0};
    scanner_advance(&reader->scanner);
    pass_brackets(&reader->scanner, "<", ">", &inside);
    reader->is_template = true;
    bool has_default = false;
    for (size_t i = 0; i < inside.count && !has_default; i++) {
        has_default = i > 2 && i + 1 < inside.count && inside.items[i + 1][0] == '=';
        if (i > 0 && !has_default &&
            (i + 1 == inside.count || strchr(",=", inside.items[i + 1][0]) != NULL))
            list_add(&reader->template_parameters, inside.items[i]);
    }
    list_clear(&inside);
}

static void read_attribute(Reader *reader, const char *open, const char *close) {
    List inside = {0};
    pass_brackets(&reader->scanner, open, close, &inside);
    for (size_t i = 0; i + 2 < inside.count; i++)
        if (strstr(inside.items[i], "vector_size") != NULL)
            reader->vector_bytes = later(strtol(inside.items[i + 2], NULL, 0), 1);
    list_clear(&inside);
}

/* #define name(x), with no space before the bracket. */
static void read_macro(Reader *reader) {
    Scanner next = reader->scanner;
    if (!scanner_is(&next, "define") || !scanner_advance(&next) || next.start[next.length] != '(' ||
        next.file == NULL || next.file[0] == '<')
        return;
    const char *parameters = next.start + next.length;
    const bool has_two = parameters[strcspn(parameters, ",)")] == ',';
    found_add(reader->found, (Found){.name = scanner_token(&next),
                                     .symbol = scanner_token(&next),
                                     .prototype = copy_string(has_two ? "float f(float, float)"
                                                                      : "float f(float)"),
                                     .is_defined = true});
}

/* True at the end of a declaration. */
static bool read_token(Reader *reader, const char *token) {
    Scope *scope = reader->depth > 0 ? &reader->scopes[reader->depth - 1] : NULL;
    if (strcmp(token, "{") == 0) {
        open_brace(reader);
    } else if (strcmp(token, ";") == 0) {
        end_declaration(reader);
    } else if (strcmp(token, "}") == 0) {
        free(scope != NULL ? reader->scopes[--reader->depth].name : NULL);
    } else if (scope != NULL && scope->is_class && is_one_of(token, "public private protected") &&
               reader->head.count == 0) {
        scope->is_private = strcmp(token, "public") != 0;
        scanner_advance(&reader->scanner);
    } else {
        if (strcmp(token, "template") == 0)
            read_template(reader);
        else if (starts_with(reader->scanner.start, "[["))
            read_attribute(reader, "[", "]");
        else if (is_one_of(
                     token,
                     "__attribute__ __attribute __declspec __asm__ __asm asm noexcept throw") &&
                 scanner_is_call(&reader->scanner) && scanner_advance(&reader->scanner))
            read_attribute(reader, "(", ")");
        else
            list_add(&reader->head, token);
        return false;
    }
    return true;
}

static void start_declaration(Reader *reader) {
    list_clear(&reader->head);
    list_clear(&reader->template_parameters);
    reader->is_template = false;
    reader->vector_bytes = 0;
}

void survey_header(const char *preprocessed, FoundList *found) {
    Reader reader = {.scanner = scanner_for(preprocessed), .found = found};
    while (scanner_advance(&reader.scanner)) {
        /* What a system's macro expands to is marked as its header's too, so only the first token
         * of a declaration decides. */
        if (reader.scanner.is_in_system_header &&
            (reader.head.count == 0 || reader.scanner.is_in_directive))
            continue;
        if (reader.scanner.is_in_directive) {
            read_macro(&reader);
            continue;
        }
        char *token = scanner_token(&reader.scanner);
        if (read_token(&reader, token))
            start_declaration(&reader);
        free(token);
    }
    start_declaration(&reader);
    while (reader.depth > 0)
        free(reader.scopes[--reader.depth].name);
    list_clear(&reader.aliases);
}
