#include "tools/emit/array_form.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "result/result.h"
#include "tools/emit/bit_forms.h"
#include "tools/emit/steps.h"

/* The test of an input costs about three steps. */
enum { LEAST_STEPS_SAVED = 5 };

static bool is_ordinary(RangeFinder *finder, Stretch inputs) {
    const Reach *ranges = reach_on_inputs(finder, inputs);
    for (NodeId id = 0; id < finder->formula.count; id++) {
        const Node *node = &finder->formula.nodes[id];
        if (node->has_x && !range_is_empty(&ranges[id].value) &&
            !is_ordinary_step(&finder->spec->numerics.arithmetic, node, &ranges[id].last_operand))
            return false;
    }
    return true;
}

/* Returns the farthest input toward `last` up to which all are ordinary, as `good` is. */
static Ordinal extend(RangeFinder *finder, Ordinal good, Ordinal last) {
    while (good != last) {
        const Stretch way = {earlier(good, last), later(good, last) + 1};
        const Ordinal middle =
            last > good ? stretch_middle(way) : stretch_middle((Stretch){way.first, way.end - 1});
        if (is_ordinary(finder, (Stretch){earlier(good, middle), later(good, middle) + 1}))
            good = middle;
        else
            last = last > good ? middle - 1 : middle + 1;
    }
    return good;
}

/* Returns the ordinary inputs around 1, -1 or the middle, or else an empty stretch. A comparison
 * cannot tell the zeros apart, nor a subnormal that is flushed from them. */
static Stretch find_ordinary_inputs(RangeFinder *finder) {
    const Numerics *numerics = &finder->spec->numerics;
    const NumberType *type = &numerics->input;
    const Stretch finite = stretch_overlap(
        finder->spec->interval.ordinals,
        (Stretch){ordinal_of(type, type->least), ordinal_of(type, type->greatest) + 1});
    const Ordinal seeds[] = {ordinal_of(type, 1), ordinal_of(type, -1), stretch_middle(finite)};
    for (const Ordinal *seed = seeds; seed < seeds + COUNT_OF(seeds); seed++) {
        if (!stretch_has(finite, *seed) || !is_ordinary(finder, (Stretch){*seed, *seed + 1}))
            continue;
        const double low = value_at(type, extend(finder, *seed, finite.first));
        const double high = value_at(type, extend(finder, *seed, finite.end - 1));
        if (!numerics->flushes || lesser(fabs(low), fabs(high)) >= type->least_normal)
            return (Stretch){ordinal_of(type, low != 0 ? low : -0.0),
                             ordinal_of(type, high != 0 ? high : 0) + 1};
    }
    return (Stretch){0, 0};
}

/* False, with nothing written, if that would gain too little. */
static bool write_ordinary_function(Text *text, Unit *unit, RangeFinder *finder, int steps,
                                    Extent *extent) {
    const Numerics *numerics = &finder->spec->numerics;
    if (numerics->arity > 1 || !same_type(&numerics->input, &numerics->arithmetic))
        return false;
    const Stretch inputs = find_ordinary_inputs(finder);
    if (inputs.first >= inputs.end)
        return false;
    *extent = extent_of(&numerics->input, inputs);
    Text function = {0};
    char *name = format_string("%s_ordinary", unit->helpers.function);
    const bool gains =
        write_function(&function, unit, &finder->formula, reach_on_inputs(finder, inputs), name,
                       true) <= steps - LEAST_STEPS_SAVED;
    if (gains)
        text_printf(text, "\n/* The same from %s to %s, for the array form. */\n%s",
                    decimal_value(&numerics->input, extent->first).text,
                    decimal_value(&numerics->input, extent->last).text, function.data);
    free(name);
    text_clear(&function);
    return gains;
}

/* The test is that x - first has lower bits than last - first. Rounding is monotonic, and a
 * negative number or a NaN has higher bits than any other, so x then lies between the two. */
void write_array_form(Text *text, Unit *unit, RangeFinder *finder, int steps) {
    const Dialect *dialect = unit->dialect;
    const Numerics *numerics = unit->helpers.numerics;
    if (dialect->spellings[SPELL_ARRAY] == NULL)
        return;
    Extent ordinary = {0};
    const bool is_checked =
        finder != NULL && write_ordinary_function(text, unit, finder, steps, &ordinary);
    Text parts[3] = {{0}};
    write_parameters(&parts[0], unit, dialect->spellings[SPELL_ARRAY_PARAMETER]);
    if (is_checked) {
        text_append(&parts[1], dialect->real(&numerics->input, ordinary.first).text);
        const NumberType *type = &numerics->input;
        const double width = type_round(type, ordinary.last - ordinary.first, ROUND_NEAREST).value;
        text_append(&parts[2], dialect->bits(type->bits, type_bits(type, width)).text);
        unit->uses_bits = true;
    } else {
        write_parameters(&parts[1], unit, "@1[i]");
        write_parameters(&parts[2], unit, "    assert_eq!(@1.len(), out.len());\n");
    }
    text_append(text, "\n");
    dialect_spell(text, dialect, &numerics->arithmetic,
                  dialect->spellings[is_checked ? SPELL_CHECKED_ARRAY : SPELL_ARRAY],
                  WITH(unit->helpers.function, parts[0].data,
                       dialect->type_name(&numerics->result, false).text, parts[1].data,
                       parts[2].data));
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        text_clear(&parts[i]);
}
