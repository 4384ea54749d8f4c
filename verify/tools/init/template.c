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
    for (size_t start = 0, end, position = 0; start < tokens->count; start = end + 1, position++) {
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
        if (!is_number) {
            list_add(&template->types, tokens->items[end - 1]);
            continue;
        }
        template->numbers++;
        while (template->arguments.count < position)
            list_add(&template->arguments, "float");
        list_adopt(&template->arguments, format_string("%c", ORDER_MARK));
    }
}

void template_clear(Template *template) {
    list_clear(&template->types);
    list_clear(&template->arguments);
    *template = (Template){0};
}
