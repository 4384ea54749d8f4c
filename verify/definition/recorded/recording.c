#include "definition/recorded/recording.h"

#include "base/util/hash.h"
#include "base/util/memory.h"

void records_add(Records *records, Record record) {
    records->all = grow(records->all, records->count, sizeof(Record));
    records->all[records->count++] = record;
}

static bool lies_below(const Records *records, size_t index, Place place) {
    return index < records->count && is_lower_place(records->all[index].place, place);
}

size_t records_below(const Records *records, Place place, size_t hint) {
    for (size_t guess = hint; guess <= hint + 1; guess++)
        if ((guess == 0 || lies_below(records, guess - 1, place)) &&
            !lies_below(records, guess, place))
            return guess;
    size_t low = 0;
    for (size_t high = records->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (lies_below(records, middle, place))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Record *records_find(const Records *records, Place place, size_t *hint) {
    *hint = records_below(records, place, *hint);
    return *hint < records->count && same_place(records->all[*hint].place, place)
               ? &records->all[*hint]
               : NULL;
}

size_t records_between(const Records *records, Place low, Place high, size_t *hint) {
    const size_t first = records_below(records, low, *hint);
    *hint = records_below(records, (Place){high.x, high.y + 1}, first);
    return *hint - first;
}

static bool comes_before(const Record *a, const Record *b) {
    return same_place(a->place, b->place) ? a->line < b->line : is_lower_place(a->place, b->place);
}

static void swap(Record *a, Record *b) {
    const Record first = *a;
    *a = *b;
    *b = first;
}

/* This is Hoare's quicksort, since the C library's qsort may take as much memory again. No two
 * records are equal. */
static void sort(Record *records, size_t count) {
    while (count > 1) {
        const Record pivot = records[hash_mix(count + records->line) % count];
        size_t low = 0;
        for (size_t high = count - 1;; swap(&records[low], &records[high])) {
            while (comes_before(&records[low], &pivot))
                low++;
            while (comes_before(&pivot, &records[high]))
                high--;
            if (low >= high)
                break;
        }
        const size_t above = count - low - 1;
        sort(low < above ? records : records + low + 1, low < above ? low : above);
        records += low < above ? low + 1 : 0;
        count = low < above ? above : low;
    }
}

void recording_sort(Recording *recording, Stretch xs) {
    Records *records = &recording->records;
    Records *rivals = &recording->rivals;
    sort(records->all, records->count);
    size_t kept = 0;
    for (size_t i = 0; i < records->count; i++) {
        const Record record = records->all[i];
        if (kept == 0 || !same_place(record.place, records->all[kept - 1].place))
            records->all[kept++] = record;
        else if (!same_result(record.result, records->all[kept - 1].result) &&
                 (rivals->count == 0 ||
                  !same_place(record.place, rivals->all[rivals->count - 1].place)))
            records_add(rivals, record);
    }
    records->count = kept;
    recording->inside =
        (Stretch){(Ordinal)records_below(records, (Place){xs.first, ORDINAL_START}, 0),
                  (Ordinal)records_below(records, (Place){xs.end, ORDINAL_START}, 0)};
}

Recording recording_in_common(const Recording *recording, const Recording *other) {
    Recording common = {0};
    size_t hint = 0;
    for (Ordinal i = recording->inside.first; i < recording->inside.end; i++)
        if (records_find(&other->records, recording->records.all[i].place, &hint) != NULL)
            records_add(&common.records, recording->records.all[i]);
    common.inside.end = (Ordinal)common.records.count;
    return common;
}

void recording_clear(Recording *recording) {
    free(recording->records.all);
    free(recording->rivals.all);
    *recording = (Recording){0};
}
