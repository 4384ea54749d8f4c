#include "evaluation/formula/program.h"

#include "base/number/packed.h"
#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/expr/logic.h"
#include "evaluation/formula/operations.h"
#include "evaluation/harness/control.h"
#include "evaluation/runner/modes.h"

#define NO_SLOT UINT32_MAX

typedef struct {
    uint32_t slot;
    int uses_left;
    double constant; /* for a node without x */
} Value;

typedef struct {
    Program *program;
    const Expr *expr;
    Value *values;
    NodeId held; /* in the accumulator */
    uint32_t *free_slots;
    size_t free_count;
} Translator;

static void emit(const Translator *translator, Instruction instruction) {
    Program *program = translator->program;
    if (is_float32_throughout(program->conversions.numerics) && instruction.opcode != DO_TABLE)
        instruction.constant = (float)instruction.wide_constant;
    program->instructions = grow(program->instructions, program->length, sizeof instruction);
    program->instructions[program->length++] = instruction;
}

static bool is_constant(const Translator *translator, NodeId id) {
    return !translator->expr->nodes[id].has_x;
}

static void add_use(Program *program, const Expr *expr, ConstantUse use) {
    if (expr->nodes[use.node].has_x || expr->nodes[use.node].operation == OP_RATIONAL)
        return;
    program->uses = grow(program->uses, program->use_count, sizeof use);
    program->uses[program->use_count++] = use;
}

/* The last instruction has this node, if that is a constant. */
static void note_use(const Translator *translator, NodeId id, double sign) {
    add_use(translator->program, translator->expr,
            (ConstantUse){id, 0, translator->program->length - 1, sign});
}

static void add_uses_of_table(Program *program, const Expr *expr, const Node *table, size_t step) {
    uint32_t index = 0;
    for (NodeId entry = table->operands[1]; entry != NO_NODE;
         entry = expr->nodes[entry].operands[1])
        add_use(program, expr, (ConstantUse){expr->nodes[entry].operands[0], index++, step, 1});
}

/* Copies the accumulator to a slot, unless it is in one. */
static void spill(Translator *translator) {
    Value *value = &translator->values[translator->held];
    if (value->slot != NO_SLOT)
        return;
    value->slot = translator->free_count > 0 ? translator->free_slots[--translator->free_count]
                                             : translator->program->slot_count++;
    emit(translator, (Instruction){.opcode = DO_STORE, .slot = value->slot});
}

static void load(Translator *translator, NodeId id) {
    if (translator->held == id)
        return;
    if (translator->values[translator->held].uses_left > 0 &&
        !is_constant(translator, translator->held))
        spill(translator);
    const Value *value = &translator->values[id];
    emit(translator,
         is_constant(translator, id)
             ? (Instruction){.opcode = DO_LOAD_CONSTANT, .wide_constant = value->constant}
             : (Instruction){.opcode = DO_LOAD, .slot = value->slot});
    note_use(translator, id, 1);
    translator->held = id;
}

static uint32_t slot_of(Translator *translator, NodeId id) {
    if (translator->values[id].slot == NO_SLOT) {
        load(translator, id);
        spill(translator);
    }
    return translator->values[id].slot;
}

/* Brings an operand to the accumulator, where the node that takes it `uses` times will destroy it.
 */
static void consume(Translator *translator, NodeId id, int uses) {
    load(translator, id);
    if (translator->values[id].uses_left > uses && !is_constant(translator, id))
        spill(translator);
}

static void apply_slot(Translator *translator, Opcode opcode, NodeId first, NodeId second) {
    const uint32_t slot = slot_of(translator, second);
    consume(translator, first, 1);
    emit(translator, (Instruction){.opcode = opcode, .slot = slot});
}

static void apply_constant(Translator *translator, Opcode opcode, NodeId first, double constant) {
    consume(translator, first, 1);
    emit(translator, (Instruction){.opcode = opcode, .wide_constant = constant});
}

/* The opcodes of one operation: with the accumulator as its first operand, or as its second. */
typedef struct {
    Opcode with_slot[2];
    Opcode with_constant[2];
    double constant_signs[2];
} Arithmetic;

static const Arithmetic addition = {{DO_ADD, DO_ADD}, {DO_ADD_CONSTANT, DO_ADD_CONSTANT}, {1, 1}};
static const Arithmetic subtraction = {
    {DO_SUBTRACT, DO_SUBTRACT_FROM}, {DO_ADD_CONSTANT, DO_SUBTRACT_FROM_CONSTANT}, {-1, 1}};
static const Arithmetic multiplication = {
    {DO_MULTIPLY, DO_MULTIPLY}, {DO_MULTIPLY_CONSTANT, DO_MULTIPLY_CONSTANT}, {1, 1}};

static void translate_arithmetic(Translator *translator, const Arithmetic *arithmetic, NodeId a,
                                 NodeId b) {
    const bool is_swapped =
        is_constant(translator, a) || (translator->held == b && !is_constant(translator, b));
    const NodeId first = is_swapped ? b : a;
    const NodeId second = is_swapped ? a : b;
    if (is_constant(translator, second))
        apply_constant(translator, arithmetic->with_constant[is_swapped], first,
                       arithmetic->constant_signs[is_swapped] *
                           translator->values[second].constant);
    else
        apply_slot(translator, arithmetic->with_slot[is_swapped], first, second);
    note_use(translator, second, arithmetic->constant_signs[is_swapped]);
}

static void translate_division(Translator *translator, NodeId a, NodeId b) {
    if (translator->held == b && !is_constant(translator, a))
        apply_slot(translator, DO_DIVIDE_INTO, b, a);
    else
        apply_slot(translator, DO_DIVIDE, a, b);
}

static void translate_fma(Translator *translator, const NodeId *operands) {
    const bool is_swapped = is_constant(translator, operands[1]) || translator->held == operands[1];
    const bool adds_constant = is_constant(translator, operands[2]);
    Instruction instruction = {.opcode = adds_constant ? DO_FMA_CONSTANT : DO_FMA,
                               .wide_constant = translator->values[operands[2]].constant};
    instruction.second_slot = adds_constant ? 0 : slot_of(translator, operands[2]);
    instruction.slot = slot_of(translator, operands[is_swapped ? 0 : 1]);
    consume(translator, operands[is_swapped ? 1 : 0], 1);
    emit(translator, instruction);
    note_use(translator, operands[2], 1);
}

static void translate_power(Translator *translator, NodeId base, int32_t exponent, int uses) {
    const uint32_t slot = exponent > 2 ? slot_of(translator, base) : 0;
    consume(translator, base, uses);
    emit(translator, (Instruction){.opcode = DO_SQUARE});
    for (int32_t power = 2; power < exponent; power++)
        emit(translator, (Instruction){.opcode = DO_MULTIPLY, .slot = slot});
}

static void translate_call(Translator *translator, const Node *node) {
    static const struct {
        const char *name;
        Opcode opcode;
    } calls[] = {{"sqrt", DO_SQRT},   {"floor", DO_FLOOR}, {"ceil", DO_CEIL},
                 {"trunc", DO_TRUNC}, {"round", DO_ROUND}, {"rint", DO_RINT}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(calls) && !node_is_call(node, calls[i].name))
        i++;
    INVARIANT(node_is_call(node, calls[i].name));
    apply_constant(translator, calls[i].opcode, node->operands[0], 0);
}

static void translate_comparison(Translator *translator, const Node *node) {
    const bool is_negated = (node->relation & IS_UNORDERED) != 0;
    const int32_t relation = is_negated ? ANY_ORDER - node->relation : node->relation;
    const bool is_swapped = (relation & IS_ABOVE) != 0;
    const uint32_t slot = slot_of(translator, node->operands[!is_swapped]);
    consume(translator, node->operands[is_swapped], 1);
    const Opcode opcode = relation == IS_EQUAL         ? DO_EQUAL
                          : (relation & IS_EQUAL) != 0 ? DO_AT_MOST
                                                       : DO_LESS;
    emit(translator, (Instruction){.opcode = opcode, .slot = slot, .is_negated = is_negated});
}

static void translate_selection(Translator *translator, const NodeId *operands) {
    Instruction instruction = {.opcode = DO_SELECT};
    instruction.second_slot = slot_of(translator, operands[2]);
    instruction.slot = slot_of(translator, operands[1]);
    consume(translator, operands[0], 1);
    emit(translator, instruction);
}

static void translate_table(Translator *translator, const Node *node) {
    const Numerics *numerics = translator->program->conversions.numerics;
    const Node *nodes = translator->expr->nodes;
    const uint32_t length = (uint32_t)nodes[node->operands[1]].length;
    void *table = allocate(length, sizeof(double));
    NodeId entry = node->operands[1];
    for (uint32_t i = 0; i < length; i++, entry = nodes[entry].operands[1]) {
        const double value = formula_constant(numerics, translator->expr, nodes[entry].operands[0]);
        if (is_float32_throughout(numerics))
            ((float *)table)[i] = (float)value;
        else
            ((double *)table)[i] = value;
    }
    consume(translator, node->operands[0], 1);
    emit(translator, (Instruction){.opcode = DO_TABLE, .table_length = length, .table = table});
    add_uses_of_table(translator->program, translator->expr, node, translator->program->length - 1);
}

static void translate_operation(Translator *translator, const Node *node) {
    const NodeId a = node->operands[0];
    const NodeId b = node->operands[1];
    switch (node->operation) {
    case OP_NEGATE:
        apply_constant(translator, DO_NEGATE, a, 0);
        break;
    case OP_ABS:
        apply_constant(translator, DO_ABS, a, 0);
        break;
    case OP_WHOLE_POWER:
        translate_power(translator, a, node->exponent, 1);
        break;
    case OP_CALL:
        translate_call(translator, node);
        break;
    case OP_ADD:
        translate_arithmetic(translator, &addition, a, b);
        break;
    case OP_SUBTRACT:
        translate_arithmetic(translator, &subtraction, a, b);
        break;
    case OP_MULTIPLY:
        if (a == b)
            translate_power(translator, a, 2, 2);
        else
            translate_arithmetic(translator, &multiplication, a, b);
        break;
    case OP_DIVIDE:
        translate_division(translator, a, b);
        break;
    case OP_MIN:
        apply_slot(translator, DO_MIN, a, b);
        break;
    case OP_MAX:
        apply_slot(translator, DO_MAX, a, b);
        break;
    case OP_FMA:
        translate_fma(translator, node->operands);
        break;
    case OP_COPYSIGN:
        apply_slot(translator, DO_COPYSIGN, a, b);
        break;
    case OP_LDEXP:
        apply_slot(translator, DO_LDEXP, a, b);
        break;
    case OP_LOGB:
        apply_constant(translator, DO_LOGB, a, 0);
        break;
    case OP_SIGNIFICAND:
        apply_constant(translator, DO_SIGNIFICAND, a, 0);
        break;
    case OP_COMPARE:
        translate_comparison(translator, node);
        break;
    case OP_SELECT:
        translate_selection(translator, node->operands);
        break;
    case OP_TABLE:
        translate_table(translator, node);
        break;
    case OP_RATIONAL:
    case OP_PI:
    case OP_X:
    case OP_Y:
    case OP_POWER:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
    case OP_ENTRY:
        UNREACHABLE("a formula has no such operation on x");
    }
}

static void translate(Translator *translator, NodeId id) {
    const Node *node = &translator->expr->nodes[id];
    translate_operation(translator, node);
    translator->held = id;
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        Value *value = &translator->values[node->operands[i]];
        if (--value->uses_left == 0 && value->slot != NO_SLOT &&
            !node_is_variable(&translator->expr->nodes[node->operands[i]]))
            translator->free_slots[translator->free_count++] = value->slot;
    }
}

/* The accumulator starts with x, which the formula may not have. */
static void hold_variable(Translator *translator) {
    const Node *nodes = translator->expr->nodes;
    for (NodeId id = 0; id < translator->expr->count; id++)
        if (node_is_variable(&nodes[id]) && nodes[translator->held].operation != OP_X)
            translator->held = id;
    if (nodes[translator->held].operation == OP_Y)
        emit(translator, (Instruction){.opcode = DO_LOAD, .slot = 1});
}

/* As on x86, a number is flushed if it is subnormal after rounding to the full precision. */
static Rounder rounder_for(const Numerics *numerics, const NumberType *type) {
    const bool flushes = numerics->flushes && type_is_floating(type);
    const double least_power = power_of_two(type->least_exponent);
    return (Rounder){.is_needed = !type_is_float64(type),
                     .powers = {flushes ? least_power / 2 : least_power,
                                type_is_floating(type)
                                    ? power_of_two(double_exponent(type->greatest))
                                    : least_power},
                     .to_shift = power_of_two(DBL_MANT_DIG - type->precision),
                     .finite = {type->least, type->greatest},
                     .overflows = {type_round(type, -DBL_MAX, numerics->rounding).value,
                                   type_round(type, DBL_MAX, numerics->rounding).value},
                     .has_infinity = type->has_infinity,
                     .saturates = type->saturates,
                     .flush_below = flushes ? least_power : 0};
}

static void translate_integers(Program *program, const Numerics *numerics, const Expr *expr,
                               NodeId root) {
    *program = (Program){.conversions.numerics = numerics};
    IntegerProgram *integers = &program->integers;
    integer_program_init(integers, numerics, expr, root);
    for (size_t i = 0; i < integers->count; i++) {
        const NodeId id = integers->steps[i].node;
        add_use(program, &integers->formula, (ConstantUse){id, 0, i, 1});
        if (integers->steps[i].operation == OP_TABLE)
            add_uses_of_table(program, &integers->formula, &integers->formula.nodes[id], i);
    }
}

void program_translate(Program *program, const Numerics *numerics, const Expr *expr, NodeId root) {
    if (has_integer_arithmetic(numerics)) {
        translate_integers(program, numerics, expr, root);
        return;
    }
    *program = (Program){.slot_count = numerics->arity,
                         .conversions = {.numerics = numerics,
                                         .arithmetic = rounder_for(numerics, &numerics->arithmetic),
                                         .result = rounder_for(numerics, &numerics->result)}};
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        Rounder *rounder = &program->conversions.arguments[variable];
        *rounder = rounder_for(numerics, &numerics->arguments[variable]);
        rounder->is_needed &= numerics->flushes;
    }
    Expr formula = expr_extract(expr, root);
    const size_t count = (size_t)formula.count;
    Translator translator = {.program = program,
                             .expr = &formula,
                             .values = allocate(count, sizeof(Value)),
                             .free_slots = allocate(count, sizeof(uint32_t))};
    for (NodeId id = 0; id < formula.count; id++) {
        const Node *node = &formula.nodes[id];
        translator.values[id].slot = node_is_variable(node) ? node->operation == OP_Y : NO_SLOT;
        for (int i = 0; node->has_x && i < 3 && node->operands[i] != NO_NODE; i++) {
            const NodeId operand = node->operands[i];
            if (translator.values[operand].uses_left++ == 0 && is_constant(&translator, operand) &&
                formula.nodes[operand].operation != OP_ENTRY)
                translator.values[operand].constant = formula_constant(numerics, &formula, operand);
        }
    }
    hold_variable(&translator);
    for (NodeId id = 0; id < formula.count; id++)
        if (formula.nodes[id].has_x && !node_is_variable(&formula.nodes[id]))
            translate(&translator, id);
    if (!expr->nodes[root].has_x) {
        emit(&translator, (Instruction){.opcode = DO_LOAD_CONSTANT,
                                        .wide_constant = formula_constant(numerics, expr, root)});
        note_use(&translator, expr_root(&formula), 1);
    }
    emit(&translator, (Instruction){.opcode = DO_END});
    free(translator.free_slots);
    free(translator.values);
    expr_clear(&formula);
}

void program_compile(Program *program, const Spec *spec) {
    program_translate(program, &spec->numerics, &spec->expr, spec->formula);
    if (program->integers.count > 0)
        return;
    Expr formula = expr_extract(&spec->expr, spec->formula);
    const NodeId leaves_table = expr_leaves_table(&formula, expr_root(&formula));
    if (formula.nodes[leaves_table].has_x) {
        program->index_check = allocate(1, sizeof(Program));
        program->index_numerics = allocate(1, sizeof(Numerics));
        *program->index_numerics = spec->numerics;
        if (type_is_float64(&spec->numerics.result))
            program->index_numerics->result = float32_type;
        program_translate(program->index_check, program->index_numerics, &formula, leaves_table);
        program->slot_count =
            (uint32_t)later(program->slot_count, program->index_check->slot_count);
    }
    expr_clear(&formula);
}

void program_clear(Program *program) {
    if (program->index_check != NULL)
        program_clear(program->index_check);
    free(program->index_check);
    free(program->index_numerics);
    for (size_t i = 0; i < program->length; i++)
        if (program->instructions[i].opcode == DO_TABLE)
            free(program->instructions[i].table);
    free(program->instructions);
    free(program->uses);
    integer_program_clear(&program->integers);
    *program = (Program){0};
}

void *program_new_slots(const Program *program) {
    if (program->integers.count > 0)
        return integer_program_new_tiles(&program->integers);
    return allocate_aligned((size_t)program->slot_count * TILE_SIZE * sizeof(float));
}

void program_set_constant(Program *program, void *slots, const ConstantUse *use, double value) {
    if (program->integers.count > 0) {
        int64_t *table = program->integers.steps[use->step].table;
        if (table != NULL)
            table[use->entry] = (int64_t)value;
        else
            integer_tile_set((IntegerTile *)slots + use->step, (int64_t)value);
        return;
    }
    Instruction *instruction = &program->instructions[use->step];
    const bool is_float = is_float32_throughout(program->conversions.numerics);
    if (instruction->opcode == DO_TABLE && is_float)
        ((float *)instruction->table)[use->entry] = (float)value;
    else if (instruction->opcode == DO_TABLE)
        ((double *)instruction->table)[use->entry] = value;
    else if (is_float)
        instruction->constant = (float)(use->sign * value);
    else
        instruction->wide_constant = use->sign * value;
}

static bool run(const Program *program, const Kernels *kernels, void *slots, Inputs inputs,
                size_t count, void *results) {
    const Numerics *numerics = program->conversions.numerics;
    const uint32_t modes = modes_of(numerics);
    enter_modes(modes);
    const bool may_leave_table =
        is_float32_throughout(numerics)
            ? kernels->run_formula(program->instructions, slots, inputs, count, results)
            : kernels->run_formula_in_doubles(program->instructions, &program->conversions, slots,
                                              inputs, count, results);
    leave_modes(modes);
    return may_leave_table;
}

size_t program_run(const Program *program, const Kernels *kernels, void *slots, Inputs inputs,
                   size_t count, void *results) {
    if (program->integers.count > 0)
        return integer_program_run(&program->integers, kernels, slots, inputs, count, results);
    if (!run(program, kernels, slots, inputs, count, results) || program->index_check == NULL)
        return count;
    Word truths[RUN_SIZE + TILE_SIZE];
    run(program->index_check, kernels, slots, inputs, count, truths);
    const uint32_t falsehood = word_of(&program->index_numerics->result, 0).bits;
    size_t good = kernels->count_bits(truths, count, falsehood) == count ? count : 0;
    while (good < count && truths[good].bits == falsehood)
        good++;
    return good;
}

void program_explain_fault(const Program *program, const void *slots, size_t index, Fault *fault) {
    fault->kind = FAULT_INDEX;
    if (program->integers.count > 0)
        integer_program_explain(&program->integers, slots, index, fault);
}

/* A result of float64 holds any value of the arithmetic as it is. */
double program_step_value(const Numerics *numerics, const Expr *expr, NodeId step, Input input) {
    Numerics wide = *numerics;
    type_named("float64", &wide.result);
    Program program;
    program_translate(&program, &wide, expr, step);
    uint64_t lists[MAX_ARITY][TILE_SIZE] = {{0}};
    Inputs inputs = {0};
    for (Variable variable = 0; variable < wide.arity; variable++) {
        const NumberType *type = &wide.arguments[variable];
        pack_bits(lists[variable], bulk_size(type), 0,
                  type_bits(type, value_in_input(input, variable)), 0, 1);
        inputs.lists[variable] = lists[variable];
    }
    double results[TILE_SIZE];
    void *slots = program_new_slots(&program);
    run(&program, kernels_at(0), slots, inputs, 1, results);
    free(slots);
    program_clear(&program);
    return results[0];
}
