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

/* Returns the name under which a file has baselines if it has folders in it, as x86/sin has; else
 * NULL. The caller frees it. */
char *name_in_baselines(const char *folder, const char *path);

/* Adds the names of all baselines. */
void list_baselines(const char *folder, List *names);

/* Whether a baseline's name is that of a file's entries: the same, or that and a variant. */
bool is_name_of_entry(const char *baseline, const char *name);

#endif
