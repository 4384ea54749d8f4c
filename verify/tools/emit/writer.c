#include "tools/emit/writer.h"

#include "base/number/numerals.h"
#include "base/util/invariant.h"
#include "calculus/enclose/constant.h"
#include "evaluation/formula/operations.h"

static void append_spelling(Text *text, const Writer *writer, Spelling spelling,
                            const char *const *operands) {
    const Dialect *dialect = writer->unit->dialect;
    dialect_spell(text, dialect, &writer->type, dialect->spellings[spelling], operands);
}

Numeral spelled(Writer *writer, Spelling spelling, const char *const *operands) {
    const bool takes_bits = spelling == SPELL_TO_BITS || spelling == SPELL_FROM_BITS;
    const bool has_wide = writer->unit->dialect->spellings[SPELL_TO_WIDE_BITS] != NULL;
    writer->unit->uses_bits |= takes_bits;
    if (takes_bits && has_wide && writer->type.bits == 64)
        spelling = spelling == SPELL_TO_BITS ? SPELL_TO_WIDE_BITS : SPELL_FROM_WIDE_BITS;
    Text text = {0};
    append_spelling(&text, writer, spelling, operands);
    INVARIANT(text.length < sizeof(Numeral));
    const Numeral numeral = format_numeral("%s", text_string(&text));
    text_clear(&text);
    return numeral;
}

Numeral real_literal(const Writer *writer, double value) {
    return writer->unit->dialect->real(&writer->type, value);
}

Numeral bits_literal(const Writer *writer, uint64_t bits) {
    return writer->unit->dialect->bits(writer->type.bits, bits);
}

static Numeral type_text(const Writer *writer) {
    return writer->unit->dialect->type_name(&writer->type, false);
}

Numeral put_step(Writer *writer, const char *expression) {
    if (expression[strspn(expression, "t0123456789")] == '\0')
        return format_numeral("%s", expression);
    const Numeral name = format_numeral("t%d", writer->steps++);
    append_spelling(&writer->body, writer, SPELL_STEP,
                    WITH(type_text(writer).text, name.text, expression));
    return name;
}

Numeral put(Writer *writer, Spelling spelling, const char *const *operands) {
    return put_step(writer, spelled(writer, spelling, operands).text);
}

Numeral put_guarded(Writer *writer, const char *expression, const char *remark) {
    Unit *unit = writer->unit;
    if (unit->dialect != &c_dialect)
        return put_step(writer, expression);
    const Numeral name = format_numeral("t%d", writer->steps++);
    unit->guard = works_in_halves(writer) ? GUARD_HALF : GUARD_PRODUCT;
    text_printf(&writer->body, "    %s %s = %s;\n    %s(%s);%s\n", type_text(writer).text,
                name.text, expression, guard_name(unit->guard), name.text, remark);
    return name;
}

/* C has a float in hexadecimal, so it also gets a remark with its decimals. */
static Numeral constant_literal(const Writer *writer, NodeId id, Numeral *remark) {
    const Numerics *numerics = writer->numerics;
    *remark = (Numeral){""};
    if (has_integer_arithmetic(numerics)) {
        int64_t whole;
        constant_to_integer(&whole, writer->expr, id, numerics->arithmetic.bits);
        return writer->unit->dialect->integer(numerics->arithmetic.bits, whole);
    }
    const double value = formula_constant(numerics, writer->expr, id);
    if (writer->unit->dialect == &c_dialect)
        *remark = format_numeral(" /* %s */", decimal_value(&numerics->arithmetic, value).text);
    return real_literal(writer, value);
}

static void declare_table(Writer *writer, const char *name, NodeId first) {
    const Node *nodes = writer->expr->nodes;
    Text entries = {0};
    for (NodeId entry = first; entry != NO_NODE; entry = nodes[entry].operands[1]) {
        Numeral remark;
        const Numeral literal = constant_literal(writer, nodes[entry].operands[0], &remark);
        text_printf(&entries, "        %s,%s\n", literal.text, remark.text);
    }
    append_spelling(&writer->declarations, writer, SPELL_TABLE,
                    WITH(type_text(writer).text, name,
                         format_numeral("%d", nodes[first].length).text, text_string(&entries)));
    text_clear(&entries);
}

const char *name_of_operand(Writer *writer, NodeId id) {
    Numeral *name = &writer->names[id];
    if (name->text[0] != '\0')
        return name->text;
    *name = format_numeral("k%d", writer->constants++);
    if (writer->expr->nodes[id].operation == OP_ENTRY) {
        declare_table(writer, name->text, id);
    } else {
        Numeral remark;
        const Numeral literal = constant_literal(writer, id, &remark);
        append_spelling(&writer->declarations, writer, SPELL_CONSTANT,
                        WITH(type_text(writer).text, name->text, literal.text, remark.text));
    }
    return name->text;
}
