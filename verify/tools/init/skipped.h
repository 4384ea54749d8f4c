/* Lists the functions that have got no file, by their reasons. */
#ifndef ULPSCOPE_TOOLS_INIT_SKIPPED_H
#define ULPSCOPE_TOOLS_INIT_SKIPPED_H

#include "base/util/text.h"
#include "tools/init/found.h"

/* Each reason gets a few lines at most. A name is left out if an overload of it has a file. */
void list_skipped(Text *text, const FoundList *found);

#endif
