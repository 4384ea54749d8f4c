/* Divides the inputs into turns, which threads take one at a time, and the turns among shards. */
#ifndef ULPSCOPE_MEASURE_SCHEDULE_H
#define ULPSCOPE_MEASURE_SCHEDULE_H

#include "definition/recorded/recording.h"
#include "measure/plan.h"

/* Steps of the golden section fall in with no period, and scatter best. */
enum { GOLDEN_PER_MILLE = 618 };
enum { MAX_SHARDS = 10000 };

typedef struct {
    int index; /* from 1 */
    int count; /* 0 for the whole sweep */
} Shard;

typedef struct {
    Stretch all;         /* the numbers of the inputs */
    Ordinal turn_size;   /* a power of two, from a run to a binade */
    Ordinal first_place; /* in turn sizes from ordinal 0 */
    Ordinal spacing;     /* between the places of this shard */
    Ordinal turn_count;  /* of this shard */
    Ordinal stride;
    /* A turn also takes the inputs that lie opposite to its own, so that a symmetry costs no more
     * calls. Then `all` has only those from zero up. */
    bool takes_both_signs;
} Schedule;

/* One argument of up to 32 bits is numbered by its ordinals. Doubles and pairs are numbered from 0,
 * row by row. */
Ordinal input_number(const Spec *spec, Place place);

/* Returns the inputs from a number on, up to the end of their row, of their sign or of a run, or to
 * `end`. The checksum depends on these lines. */
Line run_from(const Spec *spec, Ordinal number, Ordinal end);

/* The same where only some inputs are recorded. Those are numbered as their records are. */
Line run_of_records(const Spec *spec, const Records *records, Ordinal number, Ordinal end);

/* `only_inputs` is NULL for all. */
Schedule schedule_for(const Plan *plan, const Recording *only_inputs, Shard shard, bool is_quick);

/* Turns come in a scattered order, so that the time left can be told early, and so that an error
 * that rises with x sets few records. */
Stretch schedule_turn(const Schedule *schedule, Ordinal turn);
uint64_t schedule_inputs(const Schedule *schedule);

#endif
