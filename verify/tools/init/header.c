#include "tools/init/header.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/prototype.h"
#include "evaluation/compile/scanner.h"
#include "tools/init/identifier.h"
#include "tools/init/template.h"

enum { MOST_SCOPES = 32 };

typedef struct {
    char *name; /* "" for what adds nothing to a name */
    bool is_class;
    bool is_private;
} Scope;

typedef struct {
    Scanner scanner;
    const char *path;
    FoundList *found;
    Scope scopes[MOST_SCOPES];
    size_t depth;
    List aliases; /* a name and its type, in turns */
    /* These describe the declaration so far. */
    List head; /* its tokens, without attributes */
    Template template;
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
    if (list_has(&reader->template.types, token))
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

static bool is_in_other_file(const Reader *reader) {
    char *file = scanner_file(&reader->scanner);
    const bool is_other = file != NULL && file_exists(file) && !is_same_file(file, reader->path);
    free(file);
    return is_other;
}

/* Appends the scopes, with or without the classes among them. */
static void append_scopes(Text *text, const Reader *reader, bool with_classes) {
    for (const Scope *scope = reader->scopes; scope < reader->scopes + reader->depth; scope++)
        if (scope->name[0] != '\0' && (with_classes || !scope->is_class))
            text_printf(text, "%s::", scope->name);
}

static const char *obstacle_in_scopes(const Reader *reader, bool has_object) {
    for (const Scope *scope = reader->scopes; scope < reader->scopes + reader->depth; scope++) {
        if (scope->is_private ||
            (scope->is_class && !has_object && !list_has(&reader->head, "static")))
            return "a member of a class that is private, or needs an object or a type";
        const char *last_word = strrchr(scope->name, strchr(scope->name, ':') != NULL ? ':' : '_');
        if (!scope->is_class && is_one_of(last_word != NULL ? last_word + 1 : scope->name,
                                          "detail details impl internal"))
            return "the library's own";
    }
    return NULL;
}

/* Returns the place of the class that the first parameter has, or 0 if it is of another kind. */
static size_t find_class_parameter(const Reader *reader, size_t open) {
    const List *head = &reader->head;
    size_t at = open + 1;
    while (at + 1 < head->count &&
           (is_one_of(head->items[at], "const struct typename :") || head->items[at + 1][0] == ':'))
        at++;
    if (at + 1 >= head->count || head->items[at][0] == ')' || head->items[at + 1][0] == '*')
        return 0;
    const Prototype type = read_prototype(resolved(reader, head->items[at]));
    const bool is_instance =
        head->items[at + 1][0] == '<' || strchr(resolved(reader, head->items[at]), '<') != NULL;
    return is_instance || (type.parts[0].kind == PART_UNKNOWN && type.unsupported == NULL) ? at : 0;
}

/* A class that is a template is tried for floats, and then under each of its other names. */
static void add_calls_through_class(Found *found, const Reader *reader, const char *callee,
                                    size_t at) {
    const char *class = reader->head.items[at];
    const bool is_template = reader->head.items[at + 1][0] == '<';
    Text scopes = {0};
    append_scopes(&scopes, reader, false);
    const char *forms[] = {text_string(&scopes), ""};
    for (size_t form = 0; form < COUNT_OF(forms); form++) {
        list_adopt(&found->calls, format_string("%s(%s%s%s(x))", callee, forms[form], class,
                                                is_template ? "<float>" : ""));
        for (size_t i = 0; i < reader->aliases.count && is_template; i += 2)
            if (scanner_find(reader->aliases.items[i + 1], class).length > 0)
                list_adopt(&found->calls, format_string("%s(%s%s(x))", callee, forms[form],
                                                        reader->aliases.items[i]));
    }
    text_clear(&scopes);
}

/* Adds none for a function that a `symbol` can name. */
static void add_calls(Found *found, const Reader *reader, size_t open, bool has_object) {
    const Template *template = &reader->template;
    const size_t class = has_object ? 0 : find_class_parameter(reader, open);
    List given = {0};
    const int numbers = template_arguments(template, &reader->head, open, &given);
    char *arguments = list_join(&given, ", ");
    list_clear(&given);
    char *callee = format_string(numbers > 0 ? "%s<%s>" : "%s%s", found->name, arguments);
    if (numbers > 1 && found->obstacle == NULL)
        found->obstacle = "a template of more than one number; --call can take it";
    found->has_order = numbers > 0;
    found->converts = has_object || class > 0;
    if (has_object) {
        const char *member = strrchr(callee, ':') + 1;
        list_adopt(&found->calls,
                   format_string("%.*s(x).%s()", (int)(member - callee) - 2, callee, member));
    } else if (class > 0) {
        add_calls_through_class(found, reader, callee, class);
    } else if (found->has_order || template->types.count > 1) {
        list_adopt(&found->calls, format_string("%s(x)", callee));
    }
    free(callee);
    free(arguments);
}

static void add_function(Reader *reader, bool is_defined) {
    const List *head = &reader->head;
    const size_t open = list_index(head, "(");
    if (open + 1 >= head->count || open < 2 || list_index(head, "=") < open ||
        list_has(head, "operator"))
        return;
    size_t start = open - 1;
    while (start >= 3 && head->items[start - 1][0] == ':')
        start -= 3;
    /* A member without parameters is a function of its object, as in Fixed(x).sin(). */
    const bool has_object = reader->depth > 0 && reader->scopes[reader->depth - 1].is_class &&
                            !list_has(head, "static") && head->items[open + 1][0] == ')';
    Text name = {0};
    append_scopes(&name, reader, true);
    for (size_t i = start; i < open; i++)
        text_append(&name, head->items[i]);
    Found found = {.name = text_release(&name),
                   .obstacle = obstacle_in_scopes(reader, has_object),
                   .is_defined = is_defined,
                   .is_included = is_in_other_file(reader),
                   .is_generic = reader->template.is_there};
    add_calls(&found, reader, open, has_object);
    found.prototype = found.calls.count == 0 ? prototype_of(reader, start, open) : NULL;
    found.symbol =
        found.calls.count > 0
            ? copy_string(found.calls.items[0])
            : format_string("%s%s", found.name, reader->template.types.count > 0 ? "<float>" : "");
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
    } else if (reader->depth < MOST_SCOPES && is_class && !reader->template.is_there) {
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

static void read_template(Reader *reader) {
    List inside = {0};
    scanner_advance(&reader->scanner);
    pass_brackets(&reader->scanner, "<", ">", &inside);
    template_read(&reader->template, &inside);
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
                                     .is_defined = true,
                                     .is_included = is_in_other_file(reader),
                                     .is_generic = true});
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
    template_clear(&reader->template);
    reader->vector_bytes = 0;
}

void survey_header(const char *path, const char *preprocessed, FoundList *found) {
    Reader reader = {.scanner = scanner_for(preprocessed), .path = path, .found = found};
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
        char *token = take_identifier(&reader.scanner);
        if (read_token(&reader, token))
            start_declaration(&reader);
        free(token);
    }
    start_declaration(&reader);
    while (reader.depth > 0)
        free(reader.scopes[--reader.depth].name);
    list_clear(&reader.aliases);
}
