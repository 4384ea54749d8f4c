/* A small process that cleans up when this one ends, however it ends. It kills the process groups
 * and removes the folders that it has been told of. */
#ifndef ULPSCOPE_BASE_SYSTEM_JANITOR_H
#define ULPSCOPE_BASE_SYSTEM_JANITOR_H

#include "base/util/error.h"

#include <sys/types.h>

/* Does nothing if it runs already. Call it while there is only one thread. */
bool janitor_start(Error *error);

void janitor_watch_group(pid_t group);
void janitor_forget_group(pid_t group);

/* For an absolute path. */
void janitor_watch_folder(const char *path);
void janitor_forget_folder(const char *path);

/* In a new child: restores the signals that this program catches. */
void janitor_release_signals(void);

#endif
