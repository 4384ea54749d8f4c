#include "evaluation/process/child.h"

#include "base/number/packed.h"
#include "base/system/clock.h"
#include "base/system/platform.h"
#include "base/system/process.h"
#include "base/util/floats.h"
#include "base/util/memory.h"
#include "evaluation/process/sanitizer.h"
#include "evaluation/process/stderr_tail.h"
#include "evaluation/runner/modes.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

void server_clear(Server *server) {
    executable_clear(&server->executable);
    list_clear(&server->arguments);
    list_clear(&server->emulator);
    free(server->folder);
}

/* A trap instruction gives SIGILL or SIGTRAP. */
static bool is_deliberate(const Fault *fault) {
    return fault->kind == FAULT_EXIT ||
           (fault->kind == FAULT_CRASH &&
            (fault->number == SIGABRT || fault->number == SIGILL || fault->number == SIGTRAP));
}

static void end_with_fault(Child *child, bool has_hung) {
    const int status = process_end(child->pid);
    child->pid = 0;
    take_last_messages(&child->standard_error, &child->messages);
    child->fault = has_hung ? (Fault){.kind = FAULT_HANG, .number = child->server->timeout_seconds}
                            : fault_of_status(status);
    Text report = {0};
    if (child->server->is_sanitized)
        sanitizer_summarise(&report, text_string(&child->messages), child->server->executable.path);
    if (report.length > 0)
        child->fault = (Fault){.kind = FAULT_SANITIZER};
    else if (is_deliberate(&child->fault))
        append_stderr_tail(&report, text_string(&child->messages), child->server->executable.path);
    snprintf(child->fault.report, sizeof child->fault.report, "%s", text_string(&report));
    text_clear(&report);
}

/* No wait counts for more than a tick, so that suspending this program is no hang. */
static bool await_answer(Child *child) {
    uint32_t last_progress = 0;
    for (double idle_seconds = 0; idle_seconds < child->server->timeout_seconds;) {
        struct pollfd channels[] = {{.fd = child->channel, .events = POLLIN},
                                    {.fd = child->standard_error, .events = POLLIN}};
        const double start = clock_seconds();
        poll(channels, COUNT_OF(channels), TICK_MILLISECONDS);
        if (channels[0].revents != 0) {
            char byte;
            if (read(child->channel, &byte, 1) == 1)
                return true;
            end_with_fault(child, false);
            return false;
        }
        take_messages(&child->standard_error, &child->messages);
        const uint32_t progress = child->mailbox->progress;
        idle_seconds += lesser(clock_seconds() - start, (double)TICK_MILLISECONDS / 1000.0);
        idle_seconds = progress == last_progress ? idle_seconds : 0;
        last_progress = progress;
    }
    end_with_fault(child, true);
    return false;
}

static bool share_memory(Child *child, int memory, size_t capacity) {
    /* A call to spare, for code that writes past the end of its array. */
    child->mailbox_size = sizeof(Mailbox) + (capacity + LONGEST_CALL) * sizeof(float);
    child->mailbox = process_share_memory(memory, child->mailbox_size);
    if (child->mailbox == NULL)
        return false;
    child->mailbox->byte_order = BYTE_ORDER_MARK;
    child->mailbox->wanted_modes = modes_of(child->server->numerics);
    const Numerics *numerics = child->server->numerics;
    child->mailbox->wants_flags = child->server->wants_flags;
    child->mailbox->arity = numerics->arity;
    for (unsigned position = 0; position < MAX_ARITY; position++)
        child->mailbox->argument_sizes[position] =
            (uint32_t)argument_type(numerics, position)->bits / 8;
    child->mailbox->result_size = (uint32_t)child->server->numerics->result.bits / 8;
    return true;
}

static pid_t launch(Child *child, int standard_error, int channel, int memory, Error *error) {
    const Server *server = child->server;
    List command = {0};
    list_add_all(&command, &server->emulator);
    list_add(&command, server->executable.path);
    list_adopt(&command, format_string("%d", channel));
    list_adopt(&command, format_string("%d", memory));
    list_adopt(&command, format_string("%zu", child->mailbox_size));
    list_add_all(&command, &server->arguments);
    List environment = {0};
    if (server->is_sanitized)
        sanitizer_add_settings(&environment);
    const int descriptors[] = {-1,      -1,     standard_error,
                               channel, memory, server->executable.memory_file};
    const pid_t pid = process_start(&(Launch){&command, server->folder, &environment, false},
                                    descriptors, COUNT_OF(descriptors), error);
    child->start_error = pid < 0 ? errno : 0;
    list_clear(&environment);
    list_clear(&command);
    return pid;
}

bool child_start(Child *child, const Server *server, size_t capacity, Error *error) {
    *child = (Child){.server = server, .channel = -1, .standard_error = -1, .processor = -1};
    const int memory = platform_memory_file();
    int channel = -1;
    int standard_error = -1;
    const bool is_connected = share_memory(child, memory, capacity) &&
                              process_open_channel(&child->channel, &channel) &&
                              process_open_channel(&child->standard_error, &standard_error);
    if (!is_connected)
        error_set(error, "cannot start a process: %s", strerror(errno));
    const pid_t pid = is_connected ? launch(child, standard_error, channel, memory, error) : -1;
    close(standard_error);
    close(channel);
    close(memory);
    child->pid = pid > 0 ? pid : 0;
    return pid > 0 && await_answer(child);
}

void child_stop(Child *child) {
    if (child->pid > 0)
        process_end(child->pid);
    close(child->channel);
    close(child->standard_error);
    if (child->mailbox != NULL)
        munmap(child->mailbox, child->mailbox_size);
    text_clear(&child->messages);
    child->mailbox = NULL;
    child->channel = child->standard_error = -1;
}

bool child_request(Child *child, Request request) {
    if (child->pid == 0)
        return false;
    /* The two take turns, so they can share a processor, and then the results stay in its cache. */
    platform_bring_near(child->pid, &child->processor);
    text_clear(&child->messages);
    child->mailbox->request = request;
    child->mailbox->progress = 0;
    process_send(child->channel, "", 1);
    if (await_answer(child))
        return true;
    uint32_t start = child->mailbox->progress;
    start = start < request.count ? start : 0;
    child->fault.count =
        request.count - start < request.per_call ? request.count - start : request.per_call;
    const Numerics *numerics = child->server->numerics;
    const void *const lists[2] = {child->mailbox->lists[numerics->y_comes_first],
                                  child->mailbox->lists[!numerics->y_comes_first]};
    const size_t sizes[] = {(size_t)numerics->input.bits / 8,
                            (size_t)last_type(numerics)->bits / 8};
    for (uint32_t i = 0; i < child->fault.count; i++)
        child->failed_call[i] =
            request.is_list
                ? packed_input(numerics, lists, sizes, start + i)
                : (Input){.x = type_value(&numerics->input,
                                          request.first_bits + (start + i) * request.step)};
    child->fault.input = child->failed_call[0];
    return false;
}

char *child_note(const Child *child) {
    const char *note = child->mailbox->note;
    return copy_substring(note, strnlen(note, sizeof child->mailbox->note));
}
