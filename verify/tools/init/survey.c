#include "tools/init/survey.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/include.h"

static bool add_lines(Document *document, const char *path, const char *lines, Error *error) {
    Text text = {0};
    Document top = {0};
    text_append(&text, lines);
    const bool is_good =
        document_read(&top, path, &text, error) && document_overlay(document, &top, error);
    document_clear(&top);
    text_clear(&text);
    return is_good;
}

/* A trial needs no requirement, and `rounding = all` would be four of them. */
static void keep_one_build(Document *document) {
    for (size_t i = document->count; i-- > 0;)
        if (document->entries[i].section != SECTION_TOP ||
            strcmp(document->entries[i].key, key_names[KEY_ROUNDING]) == 0)
            document_remove(document, &document->entries[i]);
}

bool survey_load(Spec *spec, const Survey *survey, const char *lines, Error *error) {
    *spec = (Spec){0};
    char *path = path_join(survey->folder, "draft.approx");
    Document document = {0};
    bool is_good = add_lines(&document, path, survey->lines, error) &&
                   add_lines(&document, path, lines, error);
    keep_one_build(&document);
    is_good = is_good && spec_from_document(spec, &document, "draft", path, error);
    document_clear(&document);
    free(path);
    return is_good;
}
