# shellcheck shell=bash source=tests/support/commands.sh
# Sources in Python, JavaScript, WebAssembly and Rust.
. "$(dirname "$0")/../support/commands.sh"

CUBIC=(--reference 'sin(x)' --interval '[0.5, 0.501]')
PAIR=(--reference 'y - 2*x' --type int8 --result-type int16 --interval all --require 'abs = 0')

# Each rounding of these shows in the checksum.
# like_formula ARITHMETIC ARGUMENT...
like_formula() {
    ulpscope verify --formula 'x - x*x*x/6' --arithmetic "$1" "${CUBIC[@]}" --json >formula.json
    exits 0 ulpscope verify "${CUBIC[@]}" "${@:2}" --json
    holds ".float32 == $(jq .float32 formula.json)"
}

write_python() {
    needs_numpy
    PY=(--source f.py --compiler "$PYTHON")
    echo 'SIX = 6' >constants.py
    cat >f.py <<'END'
import math
from constants import SIX
print("loading")
def cubic(x):
    print("called")
    return x - x*x*x/SIX
def pair(y, x): return y.astype("int32") - 2*x.astype("int32")
def wider(x): return x.astype("float64")
def inverse(x): return 1/(x - 1)
def picky(x):
    if (x == 1).any():
        raise ValueError("not at one")
    return x
if __name__ == "__main__":
    raise SystemExit("its own test")
END
}

test_python_takes_arrays_or_one_number() {
    write_python
    like_formula float32 "${PY[@]}" --symbol cubic
    holds '.code.compiler | contains("NumPy")'
    like_formula float64 "${PY[@]}" --symbol cubic --signature scalar
    exits 0 ulpscope verify "${PY[@]}" --symbol pair "${PAIR[@]}"
    [[ ! -e __pycache__ ]]
}

test_an_exception_in_python_is_a_finding_with_its_input() {
    write_python
    exits 1 ulpscope verify "${PY[@]}" --symbol inverse --signature scalar --reference '1/(x - 1)' --interval '[0.999, 1.001]'
    has out 'raised an exception at x = 0x1p+0'
    has out 'ZeroDivisionError: '
    has out 'at f.py:9'
    exits 1 ulpscope verify "${PY[@]}" --symbol picky --reference x --interval '[0.999, 1.001]' --json
    holds '.code.fault | .kind == "exception" and .x == "0x1p+0" and (.message | contains("ValueError: not at one"))'
    holds '.partial.inputs == 25165'
}

test_another_function_of_the_source_keeps_the_limit_on_processes() {
    needs_numpy
    printf '%s\n' 'import os' 'def f(x):' '    with open("log", "a") as log: print(os.getpid(), file=log)' '    return x' >f.py
    echo 'float f(float x) { return x; }' >f.c
    printf '%s\n' 'reference = x' 'interval = [1, 1e4]' 'source = f.py' "compiler = $PYTHON" 'processes = 1' \
        '[variant symbol]' 'symbol = f' '[variant call]' 'call = f(x)' '[variant c]' 'source = f.c' 'compiler =' 'symbol = f' >f.approx
    one_at_a_time() {
        : >log
        exits 0 ulpscope verify "$@" --threads 4
        [[ -s log && -z $(uniq log | sort | uniq -d) ]]
    }
    one_at_a_time f.approx@symbol
    one_at_a_time f.approx@call
    one_at_a_time f.approx@call --symbol f
    exits 0 ulpscope verify f.approx@c
}

slow_test_python_is_told_what_is_wrong() {
    write_python
    refused() {
        exits 2 ulpscope verify "${CUBIC[@]}" "${@:2}"
        has err "$1"
    }
    refused "did you mean 'cubic'" "${PY[@]}" --symbol qubic
    refused "give 'signature = scalar'" "${PY[@]}" --symbol math.sin
    refused 'it returns float64 where float32 is due' "${PY[@]}" --symbol wider
    refused 'cannot be called as float32 f(float32)' "${PY[@]}" --symbol pair
    refused "name 'z' is not defined" "${PY[@]}" --call 'cubic(z)'
    refused "'cflags' cannot be used with a source in Python" "${PY[@]}" --symbol cubic --cflags -O2
    refused 'has no NumPy' --source f.py --compiler "$PYTHON -S -E" --symbol cubic
    refused 'cannot run no-python' --source f.py --compiler no-python --symbol cubic
    refused 'cannot read' --source g.py --symbol cubic
    echo 'def f(:' >g.py
    refused 'SyntaxError' --source g.py --compiler "$PYTHON" --symbol f
    exits 2 env PATH=/nowhere "$ULPSCOPE" verify "${CUBIC[@]}" --source f.py --symbol cubic
    has err 'This needs Python 3 on the PATH'
}

slow_test_python_in_other_types() {
    write_python
    exits 0 ulpscope verify "${PY[@]}" --call 'x*x' --type float16 --reference 'x*x' --interval all --require 'steps = 0'
    exits 0 ulpscope verify "${PY[@]}" --call 'x*x' --signature scalar --type float16 --reference 'x*x' \
        --interval all --require 'steps = 0'
    exits 0 ulpscope verify "${PY[@]}" --call 'x >> 1' --type q15 --reference x/2 --interval all --require 'ulp = 0.5'
    exits 1 ulpscope verify "${PY[@]}" --call 'x.astype("int32") + 1' --type int8 --reference 'x + 1' --interval all
    has out 'raised an exception at x = 127'
    exits 0 ulpscope verify "${PY[@]}" --call 'x*y' --type float64 --reference 'x*y' --interval '[1, 2]' \
        --effort 0.001 --require 'ulp = 0.5' --json
    holds '.float64.coverage == "searched" and .float64.max_ulp.value > 0.499'
}

test_javascript_as_a_script_or_a_module() {
    needs node
    printf '%s\n' 'const SIX = 6;' 'console.log("loading");' 'function cubic(x) { return x - x*x*x/SIX; }' >plain.js
    like_formula float64 --source plain.js --symbol cubic
    echo 'export const cubic = x => x - x*x*x/6, pair = (y, x) => y - 2*x;' >module.js
    like_formula float64 --source module.js --symbol cubic
    exits 0 ulpscope verify --source module.js --symbol pair "${PAIR[@]}"
}

slow_test_javascript_in_other_forms() {
    needs node
    echo 'module.exports = {fast: {six: 6, cubic(x) { return x - x*x*x/this.six; }}};' >common.js
    like_formula float64 --source common.js --symbol fast.cubic
    printf '%s\n' 'import common from "./common.js";' 'export default function all(a) { return a.map(x => common.fast.cubic(x)); }' >f.mjs
    like_formula float64 --source f.mjs --symbol all --signature array
    exits 0 ulpscope verify --source f.mjs --symbol Math.sqrt --reference 'sqrt(x)' --type float64 --interval '[1, 4]' \
        --effort 0.001 --require 'ulp = 0.5'
    exits 2 ulpscope verify --source f.mjs --symbol none "${CUBIC[@]}"
    has err "f.mjs has no function 'none'"
    exits 1 ulpscope verify --source f.mjs --call 'x + 1' --type int8 --reference 'x + 1' --interval all
    has out 'the result 128 is no int8'
    echo 'function f( {' >bad.js
    exits 2 ulpscope verify --source bad.js --symbol f "${CUBIC[@]}"
    has err SyntaxError
    exits 2 env PATH=/nowhere "$ULPSCOPE" verify "${CUBIC[@]}" --source f.mjs --symbol all
    has err 'This needs Node.js on the PATH'
}

test_an_exception_in_javascript_is_a_finding_with_its_input() {
    needs node
    printf '%s\n' 'function f(x) {' 'if (x === 1) throw new RangeError("not at one");' 'return x; }' >f.js
    exits 1 ulpscope verify --source f.js --symbol f --reference x --interval '[0.999, 1.001]'
    has out 'raised an exception at x = 0x1p+0'
    has out 'RangeError: not at one'
    has out 'at f.js:2'
}

test_webassembly_with_values_or_arrays() {
    needs node wat2wasm
    cat >f.wat <<'END'
(module
  (import "env" "log" (func $log))
  (memory (export "memory") 1)
  (func $cubic (export "cubic") (param $x f32) (result f32)
    (f32.sub (local.get $x)
      (f32.div (f32.mul (f32.mul (local.get $x) (local.get $x)) (local.get $x)) (f32.const 6))))
  (func (export "cubics") (param $out i32) (param $in i32) (param $n i32)
    (loop $next
      (f32.store (local.get $out) (call $cubic (f32.load (local.get $in))))
      (local.set $out (i32.add (local.get $out) (i32.const 4)))
      (local.set $in (i32.add (local.get $in) (i32.const 4)))
      (br_if $next (local.tee $n (i32.sub (local.get $n) (i32.const 1))))))
  (func (export "wide") (param f64) (result f64) (f64.sqrt (local.get 0)))
  (func (export "inverse") (param i32) (result i32) (i32.div_s (i32.const 100) (local.get 0))))
END
    wat2wasm f.wat
    like_formula float32 --source f.wasm --symbol cubic
    like_formula float32 --source f.wasm --symbol cubics --signature array
    exits 2 ulpscope verify --source f.wasm --symbol cubics "${CUBIC[@]}"
    has err 'has 3 parameters, not 1'
    exits 2 ulpscope verify --source f.wasm --symbol wide "${CUBIC[@]}"
    has err 'which is no float32'
    exits 1 ulpscope verify --source f.wasm --symbol inverse --type int8 --reference 100/x --interval all
    has out 'raised an exception at x = 0'
    has out 'divide by zero'
}

write_rust() {
    needs rustc
    echo 'pub const SIX: f32 = 6.0;' >constants.rs
    cat >f.rs <<'END'
//! A crate without std, whose own `sin` must not give way to that of std.
#![no_std]
#![forbid(unsafe_code)]
mod constants;
trait Fast { fn sin(self) -> Self; }
impl Fast for f32 { fn sin(self) -> f32 { self - self * self * self / constants::SIX } }
fn cubic(x: f32) -> f32 { x.sin() }
fn cubics(data: &mut [f32]) { for x in data { *x = x.sin() } }
fn pair(y: i8, x: i8) -> i16 { y as i16 - 2 * x as i16 }
fn inverse(x: i8) -> i8 { 100 / x }
fn main() {}
END
}

test_rust_with_a_private_function() {
    write_rust
    like_formula float32 --source f.rs --symbol cubic
    holds '.code.compiler | startswith("rustc")'
}

slow_test_rust_in_other_forms_and_with_faults() {
    write_rust
    like_formula float32 --source f.rs --symbol cubics --signature inplace --cflags '--edition 2018 -C opt-level=1'
    exits 0 ulpscope verify --source f.rs --symbol pair "${PAIR[@]}"
    exits 1 ulpscope verify --source f.rs --call 'inverse(x)' --type int8 --reference 100/x --interval all
    has out 'at x = 0'
    has out 'f.rs:10'
    has out 'attempt to divide by zero'
    exits 2 ulpscope verify --source f.rs --symbol inverse "${CUBIC[@]}"
    has err 'inverse cannot be called with these types'
    ulpscope verify --source f.rs --symbol cubic "${CUBIC[@]}" --shard 1/2 >1.json
    echo 'pub const SIX: f32 = 6.1;' >constants.rs
    ulpscope verify --source f.rs --symbol cubic "${CUBIC[@]}" --shard 2/2 >2.json
    exits 2 ulpscope merge 1.json 2.json
    has err 'the code that it ran'
    echo 'fn broken(' >>f.rs
    exits 2 ulpscope verify --source f.rs --symbol cubic "${CUBIC[@]}"
    has err 'f.rs does not compile'
    has err '--> f.rs:12'
}

run_tests
