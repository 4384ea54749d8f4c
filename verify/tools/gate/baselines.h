/* The folder of baselines. */
#ifndef ULPSCOPE_TOOLS_GATE_BASELINES_H
#define ULPSCOPE_TOOLS_GATE_BASELINES_H

#include "base/util/list.h"
#include "base/util/text.h"

/* The caller frees it. */
char *baseline_path(const char *folder, const char *name);

/* Leaves a file alone if it says the same, however it is laid out. */
bool baseline_write(const char *path, const Text *contents, Error *error);

/* Whether `check --update` wrote the file. A report's JSON is alike, but has claims. */
bool was_written_as_baseline(const char *path);

/* Adds the paths of the baselines that belong to none of these files. With `spares_neighbours`,
 * not those whose file lies beside one of them. */
void list_orphans(const char *folder, char *const *files, size_t file_count, bool spares_neighbours,
                  List *orphans);

#endif
