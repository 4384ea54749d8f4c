#include "tools/gate/lost_inputs.h"

#include "show/text/phrases.h"

/* Counts those of some places of a baseline that are now neither listed nor witnesses. */
static void phrase_loss(Text *text, const Result *result, const Spec *before, const Places *places,
                        const char *what, const char *remedy) {
    const Numerics *numerics = &result->spec->numerics;
    Places tried = {0};
    if (takes_same_arguments(numerics, &before->numerics) && places->count > 0) {
        places_add_all(&tried, &result->listed.places);
        for (size_t i = 0; i < result->witness_count; i++)
            places_add(&tried, place_of(numerics, result->witnesses[i].input));
    }
    places_shuffle(&tried);
    uint64_t count = 0;
    Place first = {0};
    for (size_t i = 0; i < places->count; i++)
        if (!places_have(&tried, places->places[i]) && count++ == 0)
            first = places->places[i];
    places_clear(&tried);
    if (count > 0)
        text_printf(text, "%s of the baseline's %s %s no longer tried%s %s; %s\n",
                    grouped(count).text, what, count == 1 ? "is" : "are",
                    count == 1 ? ":" : ", such as",
                    named_input(before, input_at(&before->numerics, first)).text, remedy);
}

static bool can_lose(const Result *result) {
    return result->is_searched && !result_has_any_fault(result);
}

/* A long list has only its hash, which shows no more than that lines were added at its end. */
void phrase_lost_listed_inputs(Text *text, const Result *result, const Baseline *baseline) {
    const Listed *before = &baseline->parts[STYLE_BODY].listed;
    if (!can_lose(result))
        return;
    phrase_loss(text, result, &baseline->spec, &before->places, "listed inputs",
                "--update accepts this");
    if (before->places.count == 0 &&
        listed_hash(&result->listed, (size_t)before->count) != before->hash)
        text_printf(text,
                    "the lists no longer start with the baseline's %s listed inputs, so some may "
                    "be no longer tried; --update accepts this\n",
                    grouped(before->count).text);
}

void phrase_lost_witnesses(Text *text, const Result *result, const Baseline *baseline) {
    if (can_lose(result))
        phrase_loss(text, result, &baseline->spec, &baseline->parts[STYLE_BODY].witnesses,
                    "witnesses", "--update drops what is no input");
}
