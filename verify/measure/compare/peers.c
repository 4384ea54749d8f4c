#include "measure/compare/peers.h"

#include "base/util/memory.h"

bool peers_start(Peers *peers, const Plan *plan, const Candidate *candidate, size_t batch_size,
                 Error *error) {
    const size_t count = candidate_peer_count(candidate);
    *peers =
        (Peers){.plan = plan, .kernels = candidate->kernels, .all = allocate(count, sizeof(Peer))};
    while (peers->count < count) {
        Peer *peer = &peers->all[peers->count];
        peer->candidate = candidate->peers[peers->count++];
        peer->candidate.style =
            spec_has_style(peer->candidate.spec, candidate->style) ? candidate->style : STYLE_BODY;
        peer->values = allocate(LONGEST_LIST, sizeof(double));
        peer->room = allocate_aligned((RUN_SIZE + TILE_SIZE) * sizeof(Word));
        if (!runner_start(&peer->runner, &peer->candidate, batch_size, error))
            return false;
    }
    return true;
}

void peers_stop(Peers *peers) {
    for (size_t i = 0; i < peers->count; i++) {
        runner_stop(&peers->all[i].runner);
        free(peers->all[i].values);
        free(peers->all[i].room);
    }
    free(peers->all);
    *peers = (Peers){0};
}

const Peer *faulty_peer(const Peers *peers) {
    for (size_t i = 0; i < peers->count; i++)
        if (runner_has_fault(&peers->all[i].runner))
            return &peers->all[i];
    return NULL;
}

void peers_fetch(Peers *peers, Stretch inputs) {
    for (size_t i = 0; i < peers->count && faulty_peer(peers) == NULL; i++)
        runner_fetch(&peers->all[i].runner, inputs, 0);
}

void peers_evaluate(Peers *peers, const Input *inputs, size_t count) {
    for (size_t i = 0; i < peers->count && faulty_peer(peers) == NULL; i++)
        runner_evaluate(&peers->all[i].runner, inputs, count, 0, peers->all[i].values);
}

void peers_evaluate_lines(Peers *peers, const Line *lines, size_t count) {
    for (size_t i = 0; i < peers->count && faulty_peer(peers) == NULL; i++)
        runner_evaluate_lines(&peers->all[i].runner, lines, count, peers->all[i].values);
}

static Disagreement pair_at(const Peers *peers, const Chunk *chunk, size_t peer, size_t index) {
    const NumberType *type = &peers->plan->numerics->result;
    return (Disagreement){
        line_at(&chunk->line, index),
        {chunk_result(chunk, type, index), chunk_result(&peers->all[peer].chunk, type, index)},
        peer};
}

/* Returns the first peer whose result differs, or their count. */
static size_t differing_peer(const Peers *peers, const Chunk *chunk, size_t index) {
    const NumberType *type = &peers->plan->numerics->result;
    size_t peer = 0;
    while (peer < peers->count && same_result(chunk_result(chunk, type, index),
                                              chunk_result(&peers->all[peer].chunk, type, index)))
        peer++;
    return peer;
}

/* One comparison in bulk for each peer will do, unless two of them differ from the chunk. */
static size_t count_differing(const Peers *peers, const Chunk *chunk) {
    const size_t count = chunk->line.count;
    size_t most = 0;
    size_t differing_peers = 0;
    for (const Peer *peer = peers->all; peer < peers->all + peers->count; peer++) {
        const size_t found =
            peer->offset.is_known ? peer->offset.differing
            : chunk->words != NULL
                ? peers->kernels->count_unlike(&peers->plan->numerics->result, chunk->words,
                                               peer->chunk.words, count, false)
                : memcmp(chunk->values, peer->chunk.values, count * sizeof(double)) != 0;
        differing_peers += found > 0;
        most = found > most ? found : most;
    }
    if (differing_peers == 0 || (differing_peers == 1 && chunk->words != NULL))
        return most;
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += differing_peer(peers, chunk, i) < peers->count;
    return found;
}

/* The inputs lie in the column. */
static void add_steps_of_each(const Peers *peers, Difference *difference, DifferenceColumn *column,
                              const Chunk *chunk, Stretch indices) {
    for (size_t i = (size_t)indices.first; i < (size_t)indices.end; i++) {
        const Disagreement pair = pair_at(peers, chunk, 0, i);
        if (same_result(pair.results[0], pair.results[1]))
            continue;
        if (!isfinite(pair.results[0]) || !isfinite(pair.results[1])) {
            difference->special++;
            continue;
        }
        const uint64_t steps =
            type_steps(&peers->plan->numerics->result, pair.results[0], pair.results[1]);
        column->most_steps = steps > column->most_steps ? steps : column->most_steps;
        difference_offer_widest(difference, pair, steps);
    }
}

/* Returns whether the kernel has shown that no input needs a closer look. */
static bool add_steps_in_bulk(const Peers *peers, const Difference *difference,
                              DifferenceColumn *column, const Chunk *chunk, Stretch indices) {
    const NumberType *type = &peers->plan->numerics->result;
    if (chunk->words == NULL || (type_is_floating(type) && !type_is_float32(type)))
        return false;
    const Word *theirs = peers->all->chunk.words + indices.first;
    const size_t count = stretch_size(indices);
    const Offset *offset = &peers->all->offset;
    const uint64_t steps =
        offset->is_known && count == chunk->line.count
            ? offset->most_steps
            : peers->kernels->most_steps(type, chunk->words + indices.first, theirs, count);
    if (steps == UINT32_MAX)
        return false;
    column->most_steps = steps > column->most_steps ? steps : column->most_steps;
    return steps < difference->most_steps ||
           (steps == difference->most_steps &&
            is_lower_place(difference->widest.place, line_at(&chunk->line, (size_t)indices.first)));
}

static void add_steps(const Peers *peers, Difference *difference, const Chunk *chunk) {
    const Plan *plan = peers->plan;
    const Line *line = &chunk->line;
    for (Stretch indices = {0, 0}; (size_t)indices.end < line->count;) {
        const Place place = line_at(line, (size_t)indices.end);
        const size_t cell = plan_cell_of(plan, place);
        const uint64_t room = stretch_size((Stretch){place.x, plan_column(plan, cell).end});
        const uint64_t within =
            line->step.x > 0 ? (room - 1) / (uint64_t)line->step.x + 1 : line->count;
        const uint64_t left = line->count - (size_t)indices.end;
        indices = (Stretch){indices.end, indices.end + (Ordinal)(within < left ? within : left)};
        DifferenceColumn *column =
            difference_column(difference, cell % plan->column_count, plan->column_count);
        if (!add_steps_in_bulk(peers, difference, column, chunk, indices))
            add_steps_of_each(peers, difference, column, chunk, indices);
    }
}

static Chunk results_of_peer(Peer *peer, const Chunk *chunk, size_t index) {
    const Line *line = &chunk->line;
    return chunk->words != NULL
               ? (Chunk){*line, .words = runner_results(&peer->runner, line->first.x, line->count,
                                                        peer->room)}
               : (Chunk){*line, .values = peer->values + index};
}

/* Where a peer has recorded nothing, it is given the chunk's own result and so does not differ. */
static Chunk results_of_recorded_peer(Peer *peer, const Chunk *chunk, size_t index) {
    const Records *records = &peer->candidate.recording->records;
    const Line *line = &chunk->line;
    if (records_between(records, line->first, line_at(line, line->count - 1), &peer->hint) == 0)
        return *chunk;
    const Chunk theirs = results_of_peer(peer, chunk, index);
    for (size_t i = 0; i < line->count; i++) {
        if (records_find(records, line_at(line, i), &peer->hint) != NULL)
            continue;
        if (chunk->words != NULL)
            peer->room[i] = chunk->words[i];
        else
            peer->values[index + i] = chunk->values[i];
    }
    return theirs;
}

size_t peers_add(Peers *peers, Tally *tally, const Chunk *chunk, size_t index, bool counts) {
    const Line *line = &chunk->line;
    for (size_t i = 0; i < peers->count && faulty_peer(peers) == NULL; i++) {
        Peer *peer = &peers->all[i];
        peer->chunk = (peer->candidate.recording != NULL ? results_of_recorded_peer
                                                         : results_of_peer)(peer, chunk, index);
        peer->offset =
            offset_between(peers->kernels, &peers->plan->numerics->result, chunk, &peer->chunk);
    }
    const size_t found = faulty_peer(peers) == NULL ? count_differing(peers, chunk) : 0;
    if (found == 0)
        return 0;
    Difference *difference = &tally->difference;
    difference->count += counts ? found : 0;
    if (is_lower_place(line->first, difference->first.place)) {
        size_t first = 0;
        while (differing_peer(peers, chunk, first) == peers->count)
            first++;
        difference_offer_first(difference,
                               pair_at(peers, chunk, differing_peer(peers, chunk, first), first));
    }
    if (peers->measures_steps)
        add_steps(peers, difference, chunk);
    return found;
}
