#include "evaluation/formula/integer_program.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "definition/expr_text.h"

#include <inttypes.h>
#include <stdio.h>

static int64_t constant_of(const IntegerProgram *program, NodeId id) {
    int64_t value;
    constant_to_integer(&value, &program->formula, id, WIDEST_INTEGER);
    return value;
}

static void add_table(IntegerProgram *program, IntegerStep *step, NodeId entry) {
    const Node *nodes = program->formula.nodes;
    step->table_length = (uint32_t)nodes[entry].length;
    step->table = allocate(step->table_length, sizeof(int64_t));
    for (uint32_t i = 0; i < step->table_length; i++, entry = nodes[entry].operands[1])
        step->table[i] = constant_of(program, nodes[entry].operands[0]);
}

/* The values of a table need no tiles, so the formula's steps are numbered without them. */
void integer_program_init(IntegerProgram *program, const Numerics *numerics, const Expr *expr,
                          NodeId root) {
    *program = (IntegerProgram){.numerics = numerics, .formula = expr_extract(expr, root)};
    const Expr *formula = &program->formula;
    NodeId *step_of = allocate((size_t)formula->count, sizeof(NodeId));
    bool *has_step = allocate((size_t)formula->count, sizeof(bool));
    has_step[expr_root(formula)] = true;
    for (const Node *node = formula->nodes; node < formula->nodes + formula->count; node++)
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++)
            has_step[node->operands[i]] = formula->nodes[node->operands[i]].operation != OP_ENTRY;
    for (NodeId id = 0; id < formula->count; id++) {
        const Node *node = &formula->nodes[id];
        if (!has_step[id])
            continue;
        step_of[id] = (NodeId)program->count;
        program->steps = grow(program->steps, program->count, sizeof(IntegerStep));
        IntegerStep *step = &program->steps[program->count++];
        *step = (IntegerStep){node->has_x ? node->operation : OP_RATIONAL, node->relation,
                              .node = id, .constant = node->has_x ? 0 : constant_of(program, id)};
        for (int i = 0; i < 3; i++) {
            const NodeId operand = node->has_x ? node->operands[i] : NO_NODE;
            step->operands[i] = operand != NO_NODE && has_step[operand] ? step_of[operand]
                                : i > 0                                 ? step->operands[0]
                                                                        : step_of[id];
        }
        if (step->operation == OP_TABLE)
            add_table(program, step, node->operands[1]);
    }
    free(has_step);
    free(step_of);
}

void integer_program_clear(IntegerProgram *program) {
    for (size_t i = 0; i < program->count; i++)
        free(program->steps[i].table);
    free(program->steps);
    expr_clear(&program->formula);
}

void integer_tile_set(IntegerTile *tile, int64_t value) {
    for (size_t i = 0; i < INTEGER_LANES; i++)
        tile->values[i] = value;
    tile->width = integer_width(integer_size(value));
}

IntegerTile *integer_program_new_tiles(const IntegerProgram *program) {
    IntegerTile *tiles = allocate_aligned(program->count * sizeof(IntegerTile));
    for (size_t i = 0; i < program->count; i++)
        integer_tile_set(&tiles[i], program->steps[i].constant);
    return tiles;
}

static void load_argument(const NumberType *type, Inputs inputs, Variable variable, size_t done,
                          int64_t *values) {
    const uint32_t mask = UINT32_MAX >> (32 - type->bits);
    const uint32_t sign = type->least < 0 ? mask / 2 + 1 : 0;
    const Word *list = inputs.lists[variable];
    if (list != NULL)
        for (size_t i = 0; i < INTEGER_LANES; i++)
            values[i] = (int64_t)((list[done + i].bits & mask) ^ sign) - sign;
    else
        for (uint32_t i = 0; i < INTEGER_LANES; i++)
            values[i] =
                (int64_t)(((inputs.first_bits + ((uint32_t)done + i) * inputs.step) & mask) ^
                          sign) -
                sign;
}

/* It is not 0 if the type cannot hold the value. */
static uint64_t excess_over(int64_t least, int bits, int64_t value) {
    return ((uint64_t)value - (uint64_t)least) >> bits;
}

size_t integer_program_run(const IntegerProgram *program, const Kernels *kernels,
                           IntegerTile *tiles, Inputs inputs, size_t count, Word *results) {
    const Numerics *numerics = program->numerics;
    const IntegerTile *root = &tiles[program->count - 1];
    const int64_t least = type_rank(&numerics->result, numerics->result.least);
    const int bits = numerics->result.bits;
    const uint32_t offset = (uint32_t)word_offset(&numerics->result);
    size_t step_of[MAX_ARITY] = {SIZE_MAX, SIZE_MAX};
    for (size_t i = 0; i < program->count; i++)
        if (program->steps[i].operation == OP_X || program->steps[i].operation == OP_Y)
            step_of[program->steps[i].operation == OP_Y] = i;
    for (size_t done = 0; done < count; done += INTEGER_LANES) {
        for (Variable variable = 0; variable < MAX_ARITY; variable++)
            if (step_of[variable] != SIZE_MAX)
                load_argument(&numerics->arguments[variable], inputs, variable, done,
                              tiles[step_of[variable]].values);
        kernels->run_integer_steps(program->steps, program->count, numerics->arithmetic.bits,
                                   tiles);
        uint64_t trouble = root->faults;
        for (size_t i = 0; i < INTEGER_LANES; i++) {
            trouble |= excess_over(least, bits, root->values[i]);
            results[done + i].bits = (uint32_t)root->values[i] - offset;
        }
        for (size_t i = 0; trouble != 0 && i < INTEGER_LANES && done + i < count; i++)
            if ((root->faults >> i & 1) != 0 || excess_over(least, bits, root->values[i]) != 0)
                return done + i;
    }
    return count;
}

/* Returns the first step that has failed in this lane, of those that the result needs. */
static const IntegerStep *failed_step(const IntegerProgram *program, const IntegerTile *tiles,
                                      size_t lane) {
    const IntegerStep *step = &program->steps[program->count - 1];
    for (int i = 0; i < 3; i++) {
        const NodeId operand = step->operands[i];
        const bool is_taken = step->operation != OP_SELECT || i == 0 ||
                              (i == 1) == (tiles[step->operands[0]].values[lane] != 0);
        if (is_taken && &program->steps[operand] != step &&
            (tiles[operand].faults >> lane & 1) != 0) {
            step = &program->steps[operand];
            i = -1;
        }
    }
    return step;
}

void integer_program_explain(const IntegerProgram *program, const IntegerTile *tiles, size_t index,
                             Fault *fault) {
    enum { STEP_WIDTH = 60 };
    const size_t lane = index % INTEGER_LANES;
    const IntegerTile *root = &tiles[program->count - 1];
    const IntegerStep *step = failed_step(program, tiles, lane);
    const bool has_failed = (root->faults >> lane & 1) != 0;
    fault->kind = has_failed && step->operation == OP_TABLE ? FAULT_INDEX : FAULT_OVERFLOW;
    if (!has_failed) {
        snprintf(fault->report, sizeof fault->report,
                 "Its result is %" PRId64 ", which %s cannot hold.", root->values[lane],
                 program->numerics->result.name);
        return;
    }
    const int64_t a = tiles[step->operands[0]].values[lane];
    const int64_t b = tiles[step->operands[1]].values[lane];
    const char *infix = operation_traits(step->operation)->infix;
    const char *type = program->numerics->arithmetic.name;
    char *text = expr_short_text(&program->formula, (NodeNames){0}, step->node, STEP_WIDTH);
    if (infix != NULL)
        snprintf(fault->report, sizeof fault->report,
                 "The step %s\nis %" PRId64 " %s %" PRId64 ", which has no value in %s.", text, a,
                 infix, b, type);
    else if (fault->kind == FAULT_OVERFLOW)
        snprintf(fault->report, sizeof fault->report,
                 "The step %s has no value in %s for %" PRId64 ".", text, type, a);
    free(text);
}
