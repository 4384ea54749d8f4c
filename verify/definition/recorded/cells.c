#include "definition/recorded/cells.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define NO_BREAK_SPACE "\u00a0"

/* Returns the bytes of the blank that the text starts with, or 0. Windows-1252 has only the second
 * byte of a no-break space. */
static size_t blank_length(const char *text, char separator) {
    if (*text == ' ' || (*text == '\t' && separator != '\t') || *text == NO_BREAK_SPACE[1])
        return 1;
    return text[0] == NO_BREAK_SPACE[0] && text[1] == NO_BREAK_SPACE[1] ? 2 : 0;
}

static char *skip_blanks(char *text, char separator) {
    for (size_t length; (length = blank_length(text, separator)) > 0;)
        text += length;
    return text;
}

static char *end_without_blanks(const char *start, char *end) {
    while (end > start && blank_length(end - 1, ' ') > 0)
        end -= end - 1 > start && blank_length(end - 2, ' ') == 2 ? 2 : 1;
    return end;
}

/* Spreadsheets start their error values with a # too. */
static size_t comment_mark_length(const char *text) {
    if (text[0] == '#') {
        const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
        const bool is_error = length >= 3 && (text[1 + length] == '!' || text[1 + length] == '?');
        return !is_error && strncasecmp(text, "#n/a", 4) != 0;
    }
    return text[0] == '%' ? 1 : text[0] == '/' && text[1] == '/' ? 2 : 0;
}

static void drop_last_comment(char *line) {
    for (char *mark = line; (mark = strpbrk(mark, "#/")) != NULL; mark++)
        if (mark > line && blank_length(mark - 1, ' ') > 0 && comment_mark_length(mark) > 0)
            *mark-- = '\0';
}

/* Lists and tuples are printed so, with a comma after each. */
static char *inside_brackets(char *line) {
    if (*line == '\0' || strchr("([{", *line) == NULL)
        return line;
    char *end = end_without_blanks(line, line + strlen(line));
    end -= end[-1] == ',';
    if (strchr(")]}", end[-1]) == NULL)
        return line;
    while (end > line && strchr(")]}", end[-1]) != NULL)
        end--;
    *end = '\0';
    return line + strspn(line, "([{ ");
}

static char *take_label(char **text, char separator) {
    char *label = *text;
    char *end = label;
    if (!isalpha((unsigned char)*label))
        return NULL;
    while (isalnum((unsigned char)*end) || (*end != '\0' && strchr("_()", *end) != NULL))
        end++;
    char *sign = end + strspn(end, " ");
    if (*sign != '=' && *sign != ':')
        return NULL;
    *text = skip_blanks(sign + 1, separator);
    *end = '\0';
    return label;
}

/* Returns the closing quote, or NULL. Within quotes, two stand for one. */
static char *find_closing(char *opening) {
    char *quote = strchr(opening + 1, *opening);
    while (quote != NULL && quote[1] == *opening)
        quote = strchr(quote + 2, *opening);
    return quote;
}

/* Returns what follows the cell's separator, or NULL at the end of the line. */
static char *take_cell(Cells *cells, size_t index, char *start, char separator) {
    start = skip_blanks(start, separator);
    cells->labels[index] = take_label(&start, separator);
    const bool is_quoted = *start == '"' || *start == '\'';
    char *closing = is_quoted ? find_closing(start) : NULL;
    cells->has_open_quote |= *start == '"' && closing == NULL;
    char *stop = closing != NULL ? closing : start;
    stop += strcspn(stop, separator == ' ' ? " \t" : (char[]){separator, '\0'});
    char *rest = *stop != '\0' ? stop + 1 : NULL;
    char *end = end_without_blanks(start, stop);
    if (closing != NULL && end == closing + 1) {
        *closing = '\0';
        start = skip_blanks(start + 1, ' ');
        end = end_without_blanks(start, closing);
    }
    *end = '\0';
    cells->texts[index] = start;
    return rest;
}

void split_cells(Cells *cells, char *line, char separator) {
    line = skip_blanks(line, separator);
    const size_t mark = comment_mark_length(line);
    cells->is_comment = mark > 0;
    cells->has_open_quote = false;
    cells->count = 0;
    drop_last_comment(line + mark);
    char *rest = inside_brackets(line + mark);
    for (size_t index = 0; rest != NULL; index++) {
        if (index == MOST_COLUMNS) {
            const bool has_more = rest[strspn(rest, (char[]){separator, ' ', '\0'})] != '\0';
            cells->count = has_more ? MOST_COLUMNS + 1 : cells->count;
            return;
        }
        rest = take_cell(cells, index, rest, separator);
        cells->count = cells->texts[index][0] != '\0' ? index + 1 : cells->count;
    }
}
