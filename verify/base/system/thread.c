#include "base/system/thread.h"

#include <signal.h>

/* A signal must stop the caller, or that could report as a crash what the cleanup process has
 * killed. */
int start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    enum { STACK_SIZE = 8 << 20 }; /* as Linux gives; other systems give as little as 128 KB */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int cause = pthread_create(thread, &attributes, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return cause;
}
