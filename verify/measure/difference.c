#include "measure/difference.h"

#include "base/util/memory.h"

DifferenceColumn *difference_column(Difference *difference, size_t column, size_t count) {
    if (difference->columns == NULL)
        difference->columns = allocate(difference->column_count = count, sizeof(DifferenceColumn));
    return &difference->columns[column];
}

void difference_column_add(DifferenceColumn *column, const DifferenceColumn *other) {
    column->judged += other->judged;
    column->nearer[0] += other->nearer[0];
    column->nearer[1] += other->nearer[1];
    column->most_steps =
        other->most_steps > column->most_steps ? other->most_steps : column->most_steps;
}

void difference_offer_first(Difference *difference, Disagreement disagreement) {
    if (is_lower_place(disagreement.place, difference->first.place))
        difference->first = disagreement;
}

void difference_offer_widest(Difference *difference, Disagreement disagreement, uint64_t steps) {
    if (steps < difference->most_steps ||
        (steps == difference->most_steps &&
         !is_lower_place(disagreement.place, difference->widest.place)))
        return;
    difference->most_steps = steps;
    difference->widest = disagreement;
}

void difference_merge(Difference *into, const Difference *from) {
    into->count += from->count;
    into->special += from->special;
    difference_offer_first(into, from->first);
    difference_offer_widest(into, from->widest, from->most_steps);
    for (size_t i = 0; i < from->column_count; i++)
        difference_column_add(difference_column(into, i, from->column_count), &from->columns[i]);
}
