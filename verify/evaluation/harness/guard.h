/* Guard bytes beside the results of an array kernel, which show a write outside them. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_GUARD_H
#define ULPSCOPE_EVALUATION_HARNESS_GUARD_H

#include "evaluation/harness/mailbox.h"
#include "evaluation/harness/system.h"

/* Its bytes are an ordinary number in every type, which arithmetic in place is unlikely to keep. */
#define GUARD_WORD 0xC1C1C1C1U

OUT_OF_LINE void guard_set(Byte *start, uint32_t bytes) {
    for (uint32_t at = 0; at < bytes; at += sizeof(UnalignedBits))
        *(volatile UnalignedBits *)(start + at) =
            (UnalignedBits){GUARD_WORD, GUARD_WORD, GUARD_WORD, GUARD_WORD};
}

/* Returns the offset of the first byte that has changed, or else `bytes`. */
static inline uint32_t guard_first_change(const Byte *start, uint32_t bytes) {
    UnalignedBits changes = {0, 0, 0, 0};
    for (uint32_t at = 0; at < bytes; at += sizeof(UnalignedBits))
        changes |= *(const UnalignedBits *)(start + at) ^ GUARD_WORD;
    if ((changes[0] | changes[1] | changes[2] | changes[3]) == 0)
        return bytes;
    uint32_t at = 0;
    while (start[at] == (uint8_t)GUARD_WORD)
        at++;
    return at;
}

/* Notes a change in the guard of `bytes` that starts at result number `first` of a call. */
OUT_OF_LINE void guard_check(Mailbox *mailbox, const Byte *results, uint32_t length, int32_t first,
                             uint32_t bytes) {
    const uint32_t size = mailbox->result_size;
    const uint32_t at = guard_first_change(results + (ptrdiff_t)first * (ptrdiff_t)size, bytes);
    if (at < bytes)
        overrun_merge(&mailbox->overrun, length, first + (int32_t)(at / size));
}

#endif
