/* Turns a file into its entries: one Spec for each variant, or one if it has none. */
#ifndef ULPSCOPE_DEFINITION_VARIANTS_H
#define ULPSCOPE_DEFINITION_VARIANTS_H

#include "definition/spec.h"

/* `Specs specs = {0}` is empty. */
typedef struct {
    Spec *specs;
    size_t count;
} Specs;

void specs_clear(Specs *specs);

/* Returns the FILE of `FILE@VARIANT`. A file that has the whole name comes first. The caller frees
 * it. */
char *file_in_argument(const char *argument);

enum { MOST_FOLDERS_IN_NAME = 8 };

/* Returns the name of a file's entries, after up to so many of the folders that its path spells
 * out. The caller frees it. */
char *name_with_folders(const char *path, int folders, char joint);

/* Adds the entries of `FILE`, or those that `FILE@VARIANT` picks. They are named after `name`, or
 * after the file if that is NULL. The flags, which may be NULL, replace lines in every variant.
 * With a NULL argument there are only the flags. Nothing is added on an error. */
bool specs_add(Specs *specs, const char *argument, const char *name, const Document *flags,
               Error *error);

/* The same for an argument that stands for one entry. Call spec_clear whatever the outcome. */
bool spec_load(Spec *spec, const char *argument, const Document *flags, Error *error);

/* Whether a file lacks keys that an approximation needs, as one does that is only to be included.
 */
bool is_fragment(const char *path, const Document *flags);

#endif
