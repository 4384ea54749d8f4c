/* Other programs: started without a shell, and neither they nor their children outlive this one. */
#ifndef ULPSCOPE_BASE_SYSTEM_PROCESS_H
#define ULPSCOPE_BASE_SYSTEM_PROCESS_H

#include "base/util/list.h"
#include "base/util/text.h"

#include <sys/types.h>

typedef struct {
    const List *command;
    const char *folder;      /* NULL: here */
    const List *environment; /* NAME=value, over this program's; may be NULL */
    bool outlives_thread;    /* else it may be killed when the thread that starts it ends */
} Launch;

enum { STREAM_COUNT = 3 };

/* `descriptors` starts with the standard input, output and error, each -1 for /dev/null. The others
 * keep their numbers. Returns -1 with errno if it cannot be started. Start the first while there is
 * only one thread. */
pid_t process_start(const Launch *launch, const int *descriptors, size_t count, Error *error);

/* Kills it and its children, unless they have ended, and returns its status as waitpid does. */
int process_end(pid_t process);

/* Whether it has ended. It is still to be passed to process_end. */
bool process_has_ended(pid_t process);

/* A pipe that closes on exec. Unlike a socket, it can be opened again as /dev/stdout. */
bool process_open_pipe(int *reading, int *writing);

/* Two connected sockets that close on exec. */
bool process_open_channel(int *ours, int *theirs);

/* Gives a memory file that size and maps it, to be shared with a child. NULL with errno if that
 * fails, or if the descriptor is -1. */
void *process_share_memory(int memory, size_t size);

/* Sends what fits at once, without SIGPIPE. Returns as `send` does. */
ssize_t process_send(int channel, const char *bytes, size_t length);

typedef struct {
    bool succeeded;
    Text output;
    Text messages; /* its standard error */
} Outcome;

/* Runs it to its end, with `input` (NULL: none) on its standard input. False only when it cannot
 * be started. */
bool process_run(const Launch *launch, const Text *input, Outcome *outcome, Error *error);
void outcome_clear(Outcome *outcome);

/* The first line of its output. The caller frees it. */
char *outcome_first_line(const Outcome *outcome);

#endif
