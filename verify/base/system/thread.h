/* Starts threads. */
#ifndef ULPSCOPE_BASE_SYSTEM_THREAD_H
#define ULPSCOPE_BASE_SYSTEM_THREAD_H

#include <pthread.h>

/* The thread has a large stack, and takes no signal but that of its own crash. Returns 0, or the
 * number of the error. */
int start_thread(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
