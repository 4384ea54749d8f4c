#include "tools/init/template.h"

#include "base/util/memory.h"
#include "base/util/text.h"
#include "tools/init/found.h"

#include <string.h>

/* Returns the comma after a parameter, or the count. Tells whether it has a default. */
static size_t end_of_parameter(const List *tokens, size_t start, bool *has_default) {
    size_t end = start;
    for (int depth = 0; end < tokens->count && (depth > 0 || tokens->items[end][0] != ','); end++) {
        const char mark = tokens->items[end][0];
        depth += (strchr("<(", mark) != NULL) - (strchr(">)", mark) != NULL);
        *has_default |= depth == 0 && mark == '=';
    }
    return end;
}

void template_read(Template *template, const List *tokens) {
    template->is_there = true;
    for (size_t start = 0, end; start < tokens->count; start = end + 1) {
        bool has_default = false;
        end = end_of_parameter(tokens, start, &has_default);
        if (has_default || end == start)
            continue;
        /* A concept stands where `typename` would. */
        bool is_number = false;
        for (size_t i = start; i < end; i++)
            is_number |= is_one_of(tokens->items[i],
                                   "int unsigned long short char bool auto size_t int8_t uint8_t "
                                   "int16_t uint16_t int32_t uint32_t int64_t uint64_t");
        list_add(&template->names, tokens->items[end - 1]);
        if (!is_number)
            list_add(&template->types, tokens->items[end - 1]);
    }
}

void template_clear(Template *template) {
    list_clear(&template->names);
    list_clear(&template->types);
    *template = (Template){0};
}

int template_arguments(const Template *template, const List *tokens, size_t first,
                       List *arguments) {
    int numbers = 0;
    for (size_t position = 0; position < template->names.count; position++) {
        const char *name = template->names.items[position];
        bool is_deduced = list_has(&template->types, name);
        for (size_t i = first; i < tokens->count; i++)
            is_deduced |= strcmp(tokens->items[i], name) == 0;
        if (is_deduced)
            continue;
        numbers++;
        while (arguments->count < position)
            list_add(arguments, "float");
        list_adopt(arguments, format_string("%c", ORDER_MARK));
    }
    return numbers;
}
