#include "show/text/page.h"

#include "base/util/memory.h"
#include "show/text/escape.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char style[] =
    ":root{color-scheme:light dark;--ink:#1c1f23;--paper:#fff;--soft:#f3f5f7;--rule:#d5dae0;"
    "--link:#005fa3;--good:#00694d;--bad:#b03a00}\n"
    "@media(prefers-color-scheme:dark){\n"
    ":root{--ink:#e3e6ea;--paper:#141414;--soft:#22262b;--rule:#3a4047;"
    "--link:#6cbcf0;--good:#4fd1a5;--bad:#ff9a62}\n"
    "figure svg{filter:invert(.92) hue-rotate(180deg)}}\n"
    "body{font:16px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:96rem;margin:0 auto;padding:1rem}\n"
    "h1,h2,h3,p,li,summary{overflow-wrap:anywhere}p,li{max-width:52rem}a{color:var(--link)}\n"
    ".headline{font-size:1.25rem;font-weight:600}ul{padding-left:1.2rem}\n"
    ".columns{columns:18rem;column-gap:2rem;list-style:none;padding:0;font-size:.9rem}\n"
    ".columns li{break-inside:avoid;padding:.15rem 0 .15rem 1rem;text-indent:-1rem}"
    ".columns a{display:inline-block;text-indent:0}\n"
    "h2{margin-top:2.5rem;padding-top:1rem;border-top:1px solid var(--rule)}\n"
    "pre{background:var(--soft);padding:.7rem;overflow-x:auto;font-size:.85rem}\n"
    ".table{overflow-x:auto;margin:1rem 0}\n"
    "table{border-collapse:collapse;font-size:.8rem;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.3rem;border-bottom:1px solid var(--rule);"
    "text-align:left;white-space:nowrap;vertical-align:top}\n"
    "thead th{white-space:normal;vertical-align:bottom}\n"
    ".r{text-align:right}.w{white-space:normal;min-width:7rem}\n"
    ".sorts table{font-size:.75rem}"
    ".sorts .w{overflow-wrap:anywhere;min-width:4rem}.sorts .w:first-child{min-width:8rem}\n"
    "th button{all:unset;cursor:pointer;color:var(--link)}th button:focus-visible{outline:auto}\n"
    "[aria-sort=ascending] button:after{content:' \\25B2'}"
    "[aria-sort=descending] button:after{content:' \\25BC'}\n"
    "td:first-child:not(.w),thead th:first-child:not(.w),.sorts .w:first-child"
    "{position:sticky;left:0;background:var(--paper)}\n"
    ".group th{background:var(--soft)}.group span{position:sticky;left:.55rem}\n"
    ".good{color:var(--good)}.bad,.bad a{color:var(--bad);font-weight:600}\n"
    ".figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,28rem),1fr));"
    "gap:1rem;align-items:start;max-width:76rem}\n"
    "figure{margin:0}figure svg{display:block;width:100%;height:auto}\n"
    "summary{cursor:pointer;color:var(--link);padding:.4rem 0}\n";

/* A column of figures sorts by number, and "-" stays last. */
static const char sorting[] =
    "<script>\n"
    "for (const table of document.querySelectorAll('.sorts table')) {\n"
    "  const heads = [...table.tHead.rows[0].cells], body = table.tBodies[0];\n"
    "  heads.forEach((head, column) => {\n"
    "    const button = document.createElement('button');\n"
    "    button.append(...head.childNodes);\n"
    "    head.append(button);\n"
    "    head.onclick = () => {\n"
    "      const way = head.getAttribute('aria-sort') == 'ascending' ? -1 : 1;\n"
    "      heads.forEach(other => other.removeAttribute('aria-sort'));\n"
    "      head.setAttribute('aria-sort', way > 0 ? 'ascending' : 'descending');\n"
    "      const text = row => row.cells[column].textContent;\n"
    "      const number = row => parseFloat(text(row).replace(/^[>=~ ]+/, ''));\n"
    "      const rows = [...body.rows], full = rows.filter(row => text(row) != '-');\n"
    "      const order = head.classList.contains('r') || full.every(row => !isNaN(number(row)))\n"
    "        ? (a, b) => isNaN(number(a)) - isNaN(number(b)) || way * (number(a) - number(b))\n"
    "        : (a, b) => way * text(a).localeCompare(text(b));\n"
    "      body.append(...full.sort(order), ...rows.filter(row => text(row) == '-'));\n"
    "    };\n"
    "  });\n"
    "}\n"
    "</script>\n";

void page_words(Page *page, const char *words) {
    (page->is_html ? escape_xml : escape_markdown)(&page->text, words);
}

void page_markup(Page *page, const char *markup) {
    if (page->is_html)
        text_append(&page->text, markup);
}

void page_begin(Page *page, const char *title) {
    if (!page->is_html)
        return;
    text_append(&page->text,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<link rel=\"icon\" href=\"data:,\">\n<title>");
    page_words(page, title);
    text_printf(&page->text, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", style);
}

void page_end(Page *page) {
    page_markup(page, page->has_sorting ? sorting : "");
    page_markup(page, "</body>\n</html>\n");
}

void page_heading(Page *page, int level, const char *anchor, const char *heading) {
    if (!page->is_html) {
        text_append(&page->text, page->text.length > 0 ? "\n" : "");
        text_repeat(&page->text, "#", (size_t)level);
        text_append(&page->text, " ");
    } else if (anchor != NULL) {
        text_printf(&page->text, "<h%d id=\"%s\">", level, anchor);
    } else {
        text_printf(&page->text, "<h%d>", level);
    }
    page_words(page, heading);
    if (page->is_html)
        text_printf(&page->text, "</h%d>", level);
    text_append(&page->text, "\n");
}

void page_paragraph(Page *page, const char *format, ...) {
    char paragraph[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(paragraph, sizeof paragraph, format, arguments);
    va_end(arguments);
    text_append(&page->text, page->is_html ? "<p>" : "\n");
    page_words(page, paragraph);
    text_append(&page->text, page->is_html ? "</p>\n" : "\n");
}

void page_headline(Page *page, Tone tone, const char *headline) {
    text_append(&page->text, !page->is_html     ? "\n**"
                             : tone == TONE_BAD ? "<p class=\"headline bad\">"
                                                : "<p class=\"headline good\">");
    page_words(page, headline);
    text_append(&page->text, page->is_html ? "</p>\n" : "**\n");
}

void page_lines(Page *page, const char *lines) {
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        page_paragraph(page, "%.*s", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void write_lines(Page *page, const char *lines, void (*escape)(Text *, const char *),
                        const char *line_break) {
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        char *line = copy_substring(lines, length);
        escape(&page->text, line);
        free(line);
        lines += length + (lines[length] == '\n');
        text_append(&page->text, *lines != '\0' ? line_break : "");
    }
}

void page_broken_words(Page *page, const char *lines) {
    write_lines(page, lines, page->is_html ? escape_xml : escape_markdown,
                page->is_html ? "<br>" : "  \n  ");
}

void page_code(Page *page, const char *code) {
    text_append(&page->text, page->is_html ? "<pre tabindex=\"0\">" : "\n    ");
    write_lines(page, code, page->is_html ? escape_xml : escape_terminal,
                page->is_html ? "&#10;" : "\n    ");
    text_append(&page->text, page->is_html ? "</pre>\n" : "\n");
}

void page_list_begin(Page *page, ListLayout layout) {
    text_append(&page->text, !page->is_html         ? "\n"
                             : layout == LIST_PLAIN ? "<ul>\n"
                                                    : "<ul class=\"columns\">\n");
}

void page_item_begin(Page *page) {
    text_append(&page->text, page->is_html ? "<li>" : "- ");
}

void page_item_end(Page *page) {
    text_append(&page->text, page->is_html ? "</li>\n" : "\n");
}

void page_list_end(Page *page) {
    page_markup(page, "</ul>\n");
}

void page_link(Page *page, const char *address, const char *words) {
    if (page->is_html)
        text_printf(&page->text, "<a href=\"%s\">", address);
    page_words(page, words);
    page_markup(page, "</a>");
}

void page_term(Page *page, const char *address, const char *term) {
    text_append(&page->text, page->is_html ? "<b>" : "**");
    if (address != NULL)
        page_link(page, address, term);
    else
        page_words(page, term);
    text_append(&page->text, page->is_html ? "</b>" : "**");
}

static void open_cell(Page *page, const char *tag, Tone tone) {
    const char alignment = page->alignments[page->column];
    if (!page->is_html) {
        text_append(&page->text, tone == TONE_BAD ? "| **" : "| ");
        return;
    }
    text_printf(&page->text, "%s<%s", page->column == 0 ? "<tr>" : "", tag);
    if (alignment != 'l' || tone != TONE_PLAIN)
        text_printf(&page->text, " class=\"%c%s\"", alignment,
                    tone == TONE_GOOD  ? " good"
                    : tone == TONE_BAD ? " bad"
                                       : "");
    text_append(&page->text, ">");
}

static void close_cell(Page *page, const char *tag, Tone tone) {
    if (page->is_html)
        text_printf(&page->text, "</%s>", tag);
    else
        text_append(&page->text, tone == TONE_BAD ? "** " : " ");
    if (page->alignments[++page->column] == '\0') {
        text_append(&page->text, page->is_html ? "</tr>\n" : "|\n");
        page->column = 0;
    }
}

static void begin_table(Page *page, const char *classes, const char *alignments,
                        const char *const *headings) {
    page->alignments = alignments;
    if (page->is_html)
        text_printf(&page->text, "<div class=\"%s\" tabindex=\"0\"><table>\n<thead>", classes);
    else
        text_append(&page->text, "\n");
    for (size_t i = 0; alignments[i] != '\0'; i++) {
        open_cell(page, "th", TONE_PLAIN);
        page_words(page, headings[i]);
        close_cell(page, "th", TONE_PLAIN);
    }
    for (size_t i = 0; !page->is_html && alignments[i] != '\0'; i++)
        text_append(&page->text, alignments[i] == 'r' ? "|--:" : "|---");
    text_append(&page->text, page->is_html ? "</thead>\n<tbody>\n" : "|\n");
}

void page_sorting_table_begin(Page *page, const char *alignments, const char *const *headings) {
    page->has_sorting = true;
    begin_table(page, "table sorts", alignments, headings);
}

void page_table_begin(Page *page, const char *alignments, const char *const *headings) {
    begin_table(page, "table", alignments, headings);
}

void page_toned_cell(Page *page, Tone tone, const char *cell) {
    open_cell(page, "td", tone);
    page_words(page, cell);
    close_cell(page, "td", tone);
}

void page_cell(Page *page, const char *cell) {
    page_toned_cell(page, TONE_PLAIN, cell);
}

void page_text_cell(Page *page, Tone tone, Text *cell) {
    page_toned_cell(page, tone, text_string(cell));
    text_clear(cell);
}

void page_link_cell(Page *page, Tone tone, const char *address, const char *cell) {
    open_cell(page, "td", tone);
    page_link(page, address, cell);
    close_cell(page, "td", tone);
}

void page_group_row(Page *page, const char *heading) {
    if (page->is_html) {
        text_printf(&page->text, "<tr class=\"group\"><th colspan=\"%zu\"><span>",
                    strlen(page->alignments));
        page_words(page, heading);
        text_append(&page->text, "</span></th></tr>\n");
        return;
    }
    page_toned_cell(page, TONE_BAD, heading);
    while (page->column != 0)
        page_cell(page, "");
}

void page_table_end(Page *page) {
    page_markup(page, "</tbody>\n</table></div>\n");
}

/* gnuplot's titles would show as tooltips such as "gnuplot_plot_1". */
static const char *skip_element(const char *svg) {
    static const char *const elements[][2] = {{"<title>", "</title>"}, {"<desc>", "</desc>"}};
    for (size_t i = 0; i < COUNT_OF(elements); i++)
        if (starts_with(svg, elements[i][0]) && strstr(svg, elements[i][1]) != NULL)
            return strstr(svg, elements[i][1]) + strlen(elements[i][1]);
    return svg;
}

void page_figure(Page *page, const char *stem, const Text *svg, const char *description) {
    static const char *const before_id[] = {" id=\"", " id='", "href=\"#", "href='#", "url(#"};
    const char *next = strstr(text_string(svg), "<svg");
    if (!page->is_html || next == NULL)
        return;
    text_append(&page->text, "<figure role=\"img\" aria-label=\"");
    page_words(page, description);
    text_append(&page->text, "\">");
    bool is_in_tag = false;
    while (*(next = skip_element(next)) != '\0') {
        is_in_tag = *next == '<' || (is_in_tag && *next != '>');
        text_append_char(&page->text, *next++);
        for (size_t i = 0; is_in_tag && strchr("\"'#", next[-1]) != NULL && i < COUNT_OF(before_id);
             i++) {
            const size_t length = strlen(before_id[i]);
            if (memcmp(page->text.data + page->text.length - length, before_id[i], length) == 0)
                text_printf(&page->text, "%s-", stem);
        }
    }
    text_append(&page->text, "</figure>\n");
}
