/* This end of a Mailbox: a process that runs the code under test. */
#ifndef ULPSCOPE_EVALUATION_PROCESS_CHILD_H
#define ULPSCOPE_EVALUATION_PROCESS_CHILD_H

#include "base/util/list.h"
#include "evaluation/harness/mailbox.h"
#include "evaluation/process/executable.h"
#include "evaluation/runner/fault.h"

#include <sys/types.h>

/* How to start one. `Server server = {0}` is empty. */
typedef struct {
    const Numerics *numerics;
    List emulator;
    Executable executable;
    List arguments; /* from LOADER_LIBRARY on */
    bool is_sanitized;
    bool wants_flags;
    char *folder; /* to run in; NULL for here */
    int timeout_seconds;
} Server;

void server_clear(Server *server);

typedef struct {
    const Server *server;
    pid_t pid;       /* 0 once it has ended */
    int start_error; /* the errno, if it could not be started */
    int channel;
    int standard_error;
    Text messages; /* the last of what came there since the last request */
    int processor;
    Mailbox *mailbox;
    size_t mailbox_size;
    Fault fault;
    Input failed_call[LONGEST_CALL];
} Child;

/* Starts one with room for `capacity` results. If it starts but does not get ready, that is its
 * fault; else there is an error. Call it while there is only one thread, and child_stop whatever
 * the outcome. */
bool child_start(Child *child, const Server *server, size_t capacity, Error *error);
void child_stop(Child *child);

/* False on a fault, which ends the child. */
bool child_request(Child *child, Request request);

/* Returns the mailbox's note, which the code may have overwritten. The caller frees it. */
char *child_note(const Child *child);

#endif
