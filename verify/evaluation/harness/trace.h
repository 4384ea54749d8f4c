/* Records the comparisons of code that has been instrumented. It looks at the bits of a double,
 * since -ffast-math would not see a NaN. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_TRACE_H
#define ULPSCOPE_EVALUATION_HARNESS_TRACE_H

#include "evaluation/harness/mailbox.h"

/* The code calls these three before each comparison. */
void ulpscope_compare_unsigned(uint64_t site, uint64_t a, uint64_t b);
void ulpscope_compare_signed(uint64_t site, int64_t a, int64_t b);
void ulpscope_compare_doubles(uint64_t site, double a, double b);

#ifdef ULPSCOPE_TRACED
static Trace *current_trace; /* none outside a call */

static void record_order(uint64_t site, uint32_t order, double distance) {
    /* What is left here from an earlier call points at another site, or at none. */
    static uint16_t slots[MOST_SITES];
    Trace *trace = current_trace;
    if (!trace)
        return;
    Traced *traced = &trace->all[slots[site]];
    if (slots[site] >= trace->count || traced->site != site) {
        if (trace->count == MOST_TRACED)
            return;
        slots[site] = (uint16_t)trace->count;
        traced = &trace->all[trace->count++];
        traced->site = (uint32_t)site;
        traced->history = traced->orders = 0;
        traced->first_order = order;
        traced->distance = distance;
    }
    const uint64_t prime = 1000003;
    traced->history = (uint32_t)(traced->history * prime + (uint64_t)2 * order) | 1;
    traced->orders |= 1U << order;
    traced->distance = distance < traced->distance ? distance : traced->distance;
}

__attribute__((noinline)) void ulpscope_compare_unsigned(uint64_t site, uint64_t a, uint64_t b) {
    record_order(site,
                 a < b    ? TRACE_BELOW
                 : a == b ? TRACE_EQUAL
                          : TRACE_ABOVE,
                 (double)(a < b ? b - a : a - b));
}

void ulpscope_compare_signed(uint64_t site, int64_t a, int64_t b) {
    const uint64_t sign = (uint64_t)1 << 63;
    ulpscope_compare_unsigned(site, (uint64_t)a ^ sign, (uint64_t)b ^ sign);
}

__attribute__((noinline)) void ulpscope_compare_doubles(uint64_t site, double a, double b) {
    const uint64_t infinity = (uint64_t)0x7ff << 52;
    const volatile union {
        double value;
        uint64_t bits;
    } operands[2] = {{a}, {b}};
    if ((operands[0].bits & INT64_MAX) > infinity || (operands[1].bits & INT64_MAX) > infinity)
        record_order(site, TRACE_UNORDERED, 0);
    else
        record_order(site,
                     a < b   ? TRACE_BELOW
                     : a > b ? TRACE_ABOVE
                             : TRACE_EQUAL,
                     a < b ? b - a : a - b);
}
#endif

#endif
