/* Writes one document as either Markdown or HTML. Every string given is plain text. */
#ifndef ULPSCOPE_SHOW_TEXT_PAGE_H
#define ULPSCOPE_SHOW_TEXT_PAGE_H

#include "base/util/text.h"

typedef struct {
    Text text;
    bool is_html;
    const char
        *alignments; /* of the open table: 'l' or 'r' for each column, or 'w' to let it wrap */
    size_t column;
    bool has_sorting;
} Page;

typedef enum { TONE_PLAIN, TONE_GOOD, TONE_BAD } Tone;

/* The anchor, which may be NULL, is a name that a link can point to. */
void page_heading(Page *page, int level, const char *anchor, const char *heading);
void page_paragraph(Page *page, const char *format, ...) PRINTF_LIKE(2);

/* A paragraph that stands out. */
void page_headline(Page *page, Tone tone, const char *headline);

/* One paragraph for each line. */
void page_lines(Page *page, const char *lines);
void page_code(Page *page, const char *code);

typedef enum { LIST_PLAIN, LIST_IN_COLUMNS } ListLayout;

void page_list_begin(Page *page, ListLayout layout);
void page_item_begin(Page *page);
void page_item_end(Page *page);
void page_list_end(Page *page);

/* These are the parts of an item. An address is safe in any context, and only HTML has links. A
 * term is bold, and its address may be NULL. */
void page_words(Page *page, const char *words);
/* This one keeps the breaks between lines. */
void page_broken_words(Page *page, const char *lines);
void page_link(Page *page, const char *address, const char *words);
void page_term(Page *page, const char *address, const char *term);

/* `headings` has one for each alignment. A row ends by itself when it is full. */
void page_table_begin(Page *page, const char *alignments, const char *const *headings);
/* The same, but a click on a heading sorts it. It has no group rows. */
void page_sorting_table_begin(Page *page, const char *alignments, const char *const *headings);
void page_cell(Page *page, const char *cell);
void page_toned_cell(Page *page, Tone tone, const char *cell);
void page_link_cell(Page *page, Tone tone, const char *address, const char *cell);

/* Takes the text and clears it. */
void page_text_cell(Page *page, Tone tone, Text *cell);

/* A row across the table that names the rows below it. */
void page_group_row(Page *page, const char *heading);
void page_table_end(Page *page);

/* These are for HTML, and write nothing in Markdown. */
void page_begin(Page *page, const char *title);
void page_end(Page *page);
void page_markup(Page *page, const char *markup);

/* Puts gnuplot's SVG in line; `stem` makes its ids unique. An empty one is passed over. */
void page_figure(Page *page, const char *stem, const Text *svg, const char *description);

#endif
