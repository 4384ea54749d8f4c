#include "tools/emit/c_guards.h"

#include "evaluation/formula/operations.h"
#include "tools/emit/c_types.h"
#include "tools/emit/dialect.h"

/* An empty asm would do as much, but keeps a loop from vectorising. A compiler must assume that
 * code it cannot see changes a variable that is `used`, so it cannot drop the multiplication. */
static const char product_guard[] =
    "/* Keeps a product from being fused with the next addition, which would change results:\n"
    " * only this exact multiplication by 1 can be fused, and is then free.\n"
    " * With -ffp-contract=off you may save it, by defining ULPSCOPE_ROUND(value) as nothing. */\n"
    "#ifndef ULPSCOPE_ROUND\n"
    "#ifdef __GNUC__\n"
    "__attribute__((used)) static float ulpscope_one = 1;\n"
    "#else\n"
    "static volatile float ulpscope_one = 1;\n"
    "#endif\n"
    "#define ULPSCOPE_ROUND(value) ((value) *= ulpscope_one)\n"
    "#endif\n\n";

static const char half_guard[] =
    "/* Keeps the compiler from holding a _Float16 in a float, which would change results. */\n"
    "#ifndef ULPSCOPE_ROUND_HALF\n"
    "#if defined(__clang__) && defined(__SSE_MATH__)\n"
    "#define ULPSCOPE_ROUND_HALF(value) __asm__(\"\" : \"+m\"(value))\n"
    "#elif defined(__GNUC__) && defined(__SSE_MATH__)\n"
    "#define ULPSCOPE_ROUND_HALF(value) __asm__(\"\" : \"+x\"(value))\n"
    "#elif defined(__GNUC__) && defined(__aarch64__)\n"
    "#define ULPSCOPE_ROUND_HALF(value) __asm__(\"\" : \"+w\"(value))\n"
    "#elif defined(__GNUC__) && defined(__ARM_FP)\n"
    "#define ULPSCOPE_ROUND_HALF(value) __asm__(\"\" : \"+t\"(value))\n"
    "#else\n"
    "#define ULPSCOPE_ROUND_HALF(value) do { *(volatile char *)&(value) = *(volatile char "
    "*)&(value); } "
    "while (0)\n"
    "#endif\n"
    "#endif\n\n";

const char *guard_name(Guard guard) {
    return guard == GUARD_HALF ? "ULPSCOPE_ROUND_HALF" : "ULPSCOPE_ROUND";
}

void write_guard_macro(Text *text, Guard guard) {
    text_append(text, guard == GUARD_NONE ? "" : guard == GUARD_HALF ? half_guard : product_guard);
}

void write_loop_macros(Text *text) {
    text_append(
        text,
        "/* A loop vectorises only if the function is inlined. For gcc it must also say that no\n"
        " * step reads what an earlier one has written. */\n"
        "#ifndef ULPSCOPE_ALWAYS_INLINE\n"
        "#ifdef __GNUC__\n"
        "#define ULPSCOPE_ALWAYS_INLINE __attribute__((always_inline))\n"
        "#else\n"
        "#define ULPSCOPE_ALWAYS_INLINE\n"
        "#endif\n"
        "#if defined(__GNUC__) && !defined(__clang__) && !defined(__NVCC__)\n"
        "#define ULPSCOPE_INDEPENDENT _Pragma(\"GCC ivdep\")\n"
        "#else\n"
        "#define ULPSCOPE_INDEPENDENT\n"
        "#endif\n"
        "#endif\n\n");
}

void write_bit_casts(Text *text, const NumberType *type) {
    static const char casts[] = "#ifndef ULPSCOPE_BITS_OF_@0\n"
                                "#define ULPSCOPE_BITS_OF_@0\n"
                                "static inline @U ulpscope_bits_of_@T(@T value) {\n"
                                "    @U bits;\n"
                                "    memcpy(&bits, &value, sizeof bits);\n"
                                "    return bits;\n"
                                "}\n\n"
                                "static inline @T ulpscope_@T_of_bits(@U bits) {\n"
                                "    @T value;\n"
                                "    memcpy(&value, &bits, sizeof value);\n"
                                "    return value;\n"
                                "}\n"
                                "#endif\n\n";
    dialect_spell(text, &c_dialect, type, casts,
                  (const char *[]){type_is_float32(type) ? "FLOAT" : "DOUBLE"});
}

/* A compiler may rewrite an operation with one: 2 p as p + p, and p/4 as 0.25 p. */
static bool is_power_of_two(const Expr *formula, const Numerics *numerics, NodeId id) {
    int exponent;
    return !formula->nodes[id].has_x &&
           fabs(frexp(formula_constant(numerics, formula, id), &exponent)) == 0.5;
}

/* Whether no compiler can make a plain addition of it.
 */
static bool hides_no_addition(const Expr *formula, const Numerics *numerics, const Node *user) {
    const Operation operation = user->operation;
    if (operation == OP_WHOLE_POWER || (operation == OP_CALL && !node_is_call(user, "rint")))
        return true;
    return (operation == OP_MULTIPLY || operation == OP_DIVIDE || operation == OP_FMA) &&
           !is_power_of_two(formula, numerics, user->operands[0]) &&
           !is_power_of_two(formula, numerics, user->operands[1]);
}

bool may_be_fused(const Expr *formula, const Numerics *numerics, NodeId id) {
    const Node *node = &formula->nodes[id];
    const Operation operation = node->operation;
    /* An fma that adds 0 may be rewritten as a product too. */
    const bool is_product =
        operation == OP_MULTIPLY || operation == OP_WHOLE_POWER || operation == OP_LDEXP ||
        (operation == OP_DIVIDE && is_power_of_two(formula, numerics, node->operands[1])) ||
        (operation == OP_FMA && !formula->nodes[node->operands[2]].has_x &&
         formula_constant(numerics, formula, node->operands[2]) == 0);
    bool may = id == expr_root(formula);
    for (const Node *user = node + 1; user < formula->nodes + formula->count && is_product && !may;
         user++)
        for (int i = 0; i < 3; i++)
            may |= user->operands[i] == id && !hides_no_addition(formula, numerics, user);
    return is_product && may;
}

/* As gcc 12 and clang 14 need them on x86-64; tests/commands/emit.sh holds them to it. */
void write_vector_flags(Text *text, const Expr *formula, const Numerics *numerics) {
    bool is_scalar = !is_native_in_c(numerics, &numerics->arithmetic) ||
                     numerics->arithmetic.bits < 32 || numerics->input.bits < 32 ||
                     numerics->result.bits < 32 || numerics->rounding != ROUND_NEAREST;
    bool has_root = false;
    bool has_choice = false;
    bool needs_avx = false;
    for (const Node *node = formula->nodes; node < formula->nodes + formula->count; node++) {
        const Operation operation = node->operation;
        if (!node->has_x)
            continue;
        const bool is_step = operation == OP_CALL && function_has_steps(node->function);
        is_scalar |= node_is_call(node, "round");
        has_root |= operation == OP_CALL && !is_step;
        has_choice |= is_step || operation == OP_MIN || operation == OP_MAX ||
                      operation == OP_COMPARE || operation == OP_SELECT || operation == OP_TABLE ||
                      operation == OP_LDEXP || operation == OP_LOGB || operation == OP_SIGNIFICAND;
        needs_avx |=
            is_step || operation == OP_FMA || operation == OP_TABLE || operation == OP_LDEXP;
    }
    if (is_scalar) {
        text_append(
            text,
            " * A loop over it is not known to vectorise, for its types, its mode or round.\n");
        return;
    }
    if (has_root || has_choice || needs_avx)
        text_printf(text,
                    " * To vectorise a loop over it, with the same results, use -O2%s%s%s\n *%s",
                    has_root ? " -fno-math-errno" : "", has_choice ? " -fno-trapping-math" : "",
                    needs_avx ? " -march=haswell" : "",
                    needs_avx ? " or a later one; off x86-64, no -march." : "");
    else
        text_append(text, " * A loop over it vectorises at -O2, with the same results.\n *");
    text_append(text, " The array form below is such a loop.\n * A loop of your own needs restrict "
                      "pointers, and for gcc a constant length or -ftree-vectorize.\n");
}
