// Runs a function of a JavaScript or WebAssembly source for ulpscope. external/adapter.h has the
// protocol, and serve.py describes the arguments.
'use strict';
const fs = require('fs');
const path = require('path');
const url = require('url');
const vm = require('vm');
const {createRequire} = require('module');

const [SOURCE, KEY, TEXT, NAMES, STYLE, ...rest] = process.argv.slice(2);
const ARGUMENT_TYPES = rest.slice(0, NAMES.split(',').length);
const RESULT_TYPE = rest[2];
const [REQUESTS, REPLIES, MEMORY] = rest.slice(3).map(Number);
const FILE = path.basename(SOURCE);

const [DONE, EXCEPTION, BAD_SOURCE, BAD_FUNCTION] = 'DESF';
// A float16 goes as its bits.
const ARRAYS = {
    float16: Uint16Array, float32: Float32Array, float64: Float64Array,
    int8: Int8Array, int16: Int16Array, int32: Int32Array,
    uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array,
};
const HAS_FLOAT_RESULT = RESULT_TYPE === 'float32' || RESULT_TYPE === 'float64';

// Something is wrong with what ulpscope was given.
class Refusal {
    constructor(kind, text) {
        this.kind = kind;
        this.text = text;
    }
}

function reply(kind, text = '') {
    const message = Buffer.from(kind + text.replace(/\0/g, ' ') + '\0');
    for (let done = 0; done < message.length;)
        done += fs.writeSync(REPLIES, message, done);
}

// Returns the exception's message, and the last place of it in the source.
function describe(error) {
    const stack = String(error?.stack);
    const start = stack.indexOf(FILE + ':');
    const line = start >= 0 ? parseInt(stack.slice(start + FILE.length + 1)) : NaN;
    return String(error) + (line > 0 ? `\nat ${FILE}:${line}` : '');
}

// Returns a function that evaluates text among these names.
function scopeOf(exported, evaluate = (0, eval)) {
    const names = {...exported?.default, ...exported};
    const main = exported?.default ?? exported;
    if (typeof main === 'function')
        names[main.name] ??= main;
    return text => evaluate(`(function (ulpscope_names) { return (({${
        Object.keys(names).filter(name => text.split(/[^\w$]+/).includes(name) && name !== 'default')
    }}) => (${text}\n))(ulpscope_names); })`)(names);
}

// A script need not export its function. What does not parse as one is taken for a module.
async function loadJavaScript() {
    const text = fs.readFileSync(SOURCE, 'utf8').replace(/^\uFEFF?#!/, '//');
    let script = null;
    try {
        if (!SOURCE.endsWith('.mjs'))
            script = vm.compileFunction(text + '\n;return ulpscope_text => eval(ulpscope_text);',
                ['exports', 'require', 'module', '__filename', '__dirname'], {filename: SOURCE});
    } catch (error) {
        if (!/^\s*(import|export)\b/m.test(text))
            throw error;
    }
    if (script !== null) {
        const own = {exports: {}};
        const evaluate = script.call(own.exports, own.exports, createRequire(SOURCE), own, SOURCE,
            path.dirname(SOURCE));
        return scopeOf(own.exports, evaluate);
    }
    // Older versions of Node take a .js file for a script, unless its package says otherwise.
    return scopeOf(await import(url.pathToFileURL(SOURCE)).catch(error => {
        if (!(error instanceof SyntaxError) || SOURCE.endsWith('.mjs'))
            throw error;
        return import('data:text/javascript,' + encodeURIComponent(text));
    }));
}

// A function that the module imports throws if it is called, so that no result rests on ours.
function loadWasm() {
    const module = new WebAssembly.Module(fs.readFileSync(SOURCE));
    const imports = Object.create(null);
    for (const {module: from, name, kind} of WebAssembly.Module.imports(module)) {
        if (kind !== 'function')
            throw new Error(`it imports the ${kind} ${from}.${name}; set it up in a .js source`);
        (imports[from] ??= {})[name] = () => {
            throw new Error(`it calls ${from}.${name}, which it imports`);
        };
    }
    const exported = new WebAssembly.Instance(module, imports).exports;
    exported._initialize?.();
    return exported;
}

function findFunction(evaluate) {
    let found;
    try {
        found = evaluate(KEY === 'call' ? `(${NAMES}) => (${TEXT}\n)` : TEXT);
    } catch (error) {
        if (KEY === 'call')
            throw new Refusal(BAD_FUNCTION, 'this is no expression of JavaScript:\n' + error);
    }
    if (typeof found !== 'function')
        throw new Refusal(BAD_FUNCTION,
            `${FILE} has no function '${TEXT}'. In a module it must be exported`);
    // A method keeps its object.
    return KEY === 'symbol' && TEXT.includes('.')
        ? evaluate(`(...ulpscope_all) => ${TEXT}(...ulpscope_all)`) : found;
}

// An array would turn anything into a number, and wrap an integer around.
function store(results, index, value) {
    if (typeof value !== 'number')
        throw new TypeError(`the result is ${typeof value === 'object' ? 'an object' : value}, and no number`);
    results[index] = value;
    if (!HAS_FLOAT_RESULT && results[index] !== value)
        throw new RangeError(`the result ${value} is no ${RESULT_TYPE}`);
}

function scalarServer(f) {
    return ([first, second], results) => {
        for (let i = 0; i < results.length; i++)
            store(results, i, second === undefined ? f(first[i]) : f(first[i], second[i]));
    };
}

function arrayServer(f) {
    return (given, results) => {
        const returned = f(...given);
        const values = STYLE.split(' ').includes('in') ? returned : given[0];
        if (values?.length !== results.length)
            throw new Refusal(BAD_FUNCTION, 'it returns no array as long as the one that it is given');
        if (values instanceof results.constructor)
            results.set(values);
        else
            for (let i = 0; i < results.length; i++)
                store(results, i, values[i]);
    };
}

// WebAssembly has only signed integers of 32 bits. To round an f64 would hide its error.
function withOwnResults(f) {
    if (RESULT_TYPE === 'uint32')
        return (first, second) => f(first, second) >>> 0;
    return RESULT_TYPE !== 'float32' ? f : (first, second) => {
        const value = f(first, second);
        if (typeof value === 'number' && !Object.is(Math.fround(value), value))
            throw new Refusal(BAD_FUNCTION, `it returns ${value}, which is no float32; give its 'type'`);
        return value;
    };
}

// The arrays lie in pages that are added to the module's memory. A result that is not written is a
// NaN.
function wasmArrayServer(f, memory, areaBytes) {
    const PAGE_BYTES = 65536;
    if (!(memory instanceof WebAssembly.Memory))
        throw new Refusal(BAD_FUNCTION, `a function of arrays needs ${FILE} to export its memory`);
    const start = memory.grow(3 * areaBytes / PAGE_BYTES) * PAGE_BYTES;
    const style = STYLE.split(' ');
    const inputs = ARGUMENT_TYPES.map((_, i) => start + i * areaBytes);
    const out = style.includes('in') ? start + 2 * areaBytes : start;
    return (given, results) => {
        new Uint8Array(memory.buffer, out, results.byteLength).fill(0xff);
        given.forEach((values, i) => new values.constructor(memory.buffer, inputs[i]).set(values));
        f(...style.flatMap(name => ({out, in: inputs, n: results.length})[name]));
        results.set(new results.constructor(memory.buffer, out, results.length));
    };
}

function wasmServer(exported, areaBytes) {
    const f = KEY === 'symbol' && exported[TEXT] || findFunction(scopeOf(exported));
    const count = ARGUMENT_TYPES.length;
    const expected = STYLE === 'scalar' ? count : STYLE.split(' ').length + count - 1;
    if (KEY === 'symbol' && f.length !== expected)
        throw new Refusal(BAD_FUNCTION,
            `'${TEXT}' has ${f.length} parameters, not ${expected}; give its 'signature', or a 'call'`);
    return STYLE === 'scalar' ? scalarServer(withOwnResults(f))
        : wasmArrayServer(f, exported.memory, areaBytes);
}

async function prepare(areaBytes) {
    const isWasm = SOURCE.endsWith('.wasm');
    process.argv = [process.argv[0], SOURCE];
    try {
        if (isWasm)
            return wasmServer(loadWasm(), areaBytes);
        const f = findFunction(await loadJavaScript());
        return STYLE === 'scalar' ? scalarServer(f) : arrayServer(f);
    } catch (error) {
        throw error instanceof Refusal
            ? error : new Refusal(BAD_SOURCE, `${FILE} does not load:\n${describe(error)}`);
    }
}

function answer(serve, areas, count) {
    const given = ARGUMENT_TYPES.map((name, i) => new ARRAYS[name](areas[i], 0, count));
    const results = new ARRAYS[RESULT_TYPE](areas[2], 0, count);
    const areaBytes = areas[0].byteLength;
    given.forEach((values, i) => fs.readSync(MEMORY, values, 0, values.byteLength, i * areaBytes));
    try {
        serve(given, results);
    } catch (error) {
        if (error instanceof ReferenceError)
            return reply(BAD_FUNCTION, 'this cannot be called:\n' + describe(error));
        return error instanceof Refusal
            ? reply(error.kind, error.text) : reply(EXCEPTION, describe(error));
    }
    fs.writeSync(MEMORY, results, 0, results.byteLength, 2 * areaBytes);
    return reply(DONE);
}

async function main() {
    const areaBytes = fs.fstatSync(MEMORY).size / 3;
    const areas = [0, 1, 2].map(() => new ArrayBuffer(areaBytes));
    const serve = await prepare(areaBytes);
    reply(DONE, `Node.js ${process.versions.node}, V8 ${process.versions.v8}`);
    const request = Buffer.alloc(4);
    while (fs.readSync(REQUESTS, request, 0, request.length, null) > 0)
        answer(serve, areas, request.readUInt32LE(0));
}

main().catch(error => {
    if (!(error instanceof Refusal))
        throw error;
    reply(error.kind, error.text);
}).then(() => process.exit());
