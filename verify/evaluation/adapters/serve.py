"""Runs a function of a Python source for ulpscope. external/adapter.h has the protocol.

The arguments are the source; "symbol" or "call", and its text; the names of the function's
arguments; "scalar", or the parameters of an array function; NumPy's names for the types of both
arguments and of the result; and the three descriptors.
"""
import array
import builtins
import difflib
import mmap
import os
import platform
import struct
import sys
import traceback
import types

SOURCE, KEY, TEXT, NAMES, STYLE = sys.argv[1:6]
ARGUMENT_TYPES = sys.argv[6:8][: len(NAMES.split(","))]
RESULT_TYPE = sys.argv[8]
REQUESTS, REPLIES, MEMORY = map(int, sys.argv[9:12])
FOLDER = os.path.dirname(SOURCE)

DONE, EXCEPTION, BAD_SOURCE, BAD_FUNCTION = "DESF"
CODES = {"float16": "e", "float32": "f", "float64": "d", "int8": "b", "int16": "h", "int32": "i",
         "uint8": "B", "uint16": "H", "uint32": "I"}
FLOAT16_OVERFLOW = 65520  # the least size that rounds to infinity
# NumPy says one of these when an array is used as one number.
SCALAR_MISUSE = ("size-1 arrays", "length-1 arrays", "0-dimensional arrays",
                 "truth value of an array", "type numpy.ndarray doesn't define")


class Refusal(Exception):
    """Something is wrong with what ulpscope was given. The arguments are those of a reply."""


def reply(kind, text=""):
    message = (kind + text.replace("\0", " ") + "\0").encode(errors="replace")
    while message:
        message = message[os.write(REPLIES, message):]


def describe(error):
    """Returns the exception's message, and the last place of it in a file of the user's."""
    lines = "".join(traceback.format_exception_only(type(error), error)).rstrip()
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)
              if frame.filename.startswith(FOLDER + os.sep) and frame.filename != __file__]
    if frames:
        lines += "\nat %s:%d" % (frames[-1].filename, frames[-1].lineno)
    return lines.replace(FOLDER + os.sep, "")


def import_numpy():
    try:
        import numpy
    except ImportError:
        raise Refusal(BAD_SOURCE, "%s has no NumPy. Install it, or name another Python as "
                      "'compiler'. A function of one number needs none, with 'signature = scalar'"
                      % sys.executable) from None
    numpy.seterr(all="ignore")
    return numpy


def load_source():
    """Returns its names. It is not run as __main__, so its own tests stay out of the way."""
    module = types.ModuleType("ulpscope_source")
    module.__file__ = SOURCE
    sys.modules[module.__name__] = module
    sys.path.insert(0, FOLDER)
    sys.argv = [SOURCE]
    try:
        with open(SOURCE, "rb") as file:
            exec(compile(file.read(), SOURCE, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise Refusal(BAD_SOURCE, "%s does not load in %s:\n%s"
                      % (os.path.basename(SOURCE), sys.executable, describe(error))) from None
    return vars(module)


def find_function(names):
    try:
        function = eval(TEXT if KEY == "symbol" else "lambda %s: (%s\n)" % (NAMES, TEXT), names)
    except (NameError, AttributeError):
        near = difflib.get_close_matches(TEXT, list(names) + dir(builtins), 1)
        raise Refusal(BAD_FUNCTION, "%s has no symbol '%s'%s" % (
            os.path.basename(SOURCE), TEXT, "; did you mean '%s'?" % near[0] if near else ""))
    except Exception as error:
        raise Refusal(BAD_FUNCTION, "this is no expression of Python:\n" + describe(error))
    if not callable(function):
        raise Refusal(BAD_FUNCTION, "'%s' is no function" % TEXT)
    return function


def check_use(error):
    """Refuses the function if the exception is about how it is called, and not about its input."""
    is_ours = error.__traceback__.tb_next is None or error.__traceback__.tb_next.tb_next is None
    if STYLE != "scalar" and any(words in str(error) for words in SCALAR_MISUSE):
        raise Refusal(BAD_FUNCTION, "this takes one number, and was given an array; give "
                      "'signature = scalar':\n" + describe(error))
    if (isinstance(error, TypeError) and is_ours) or isinstance(error, NameError):
        raise Refusal(BAD_FUNCTION, "this cannot be called as %s f(%s):\n%s"
                      % (RESULT_TYPE, ", ".join(ARGUMENT_TYPES), describe(error)))


def scalar_server(function, areas):
    code = CODES[RESULT_TYPE]

    def serve(count):
        lists = [struct.unpack_from("%d%s" % (count, CODES[name]), area)
                 for name, area in zip(ARGUMENT_TYPES, areas)]
        results = list(map(function, *lists))
        if len(results) < count:
            raise RuntimeError("the function raised StopIteration")
        if code == "e":
            packed = struct.pack("%de" % count, *(
                value * float("inf") if abs(value) >= FLOAT16_OVERFLOW else value
                for value in results))
        else:
            packed = array.array(code, results).tobytes()
        areas[-1][: len(packed)] = packed

    return serve


def array_server(function, areas, numpy):
    arguments = [numpy.frombuffer(area, name) for name, area in zip(ARGUMENT_TYPES, areas)]
    results = numpy.frombuffer(areas[-1], RESULT_TYPE)
    is_in_place = "in" not in STYLE.split()

    def check(values, count):
        if values.shape != (count,):
            raise Refusal(BAD_FUNCTION, "it returns an array of the shape %s for %d inputs. For a "
                          "function of one number, give 'signature = scalar'" % (values.shape, count))
        if values.dtype == results.dtype:
            return values
        if values.dtype.kind in "iu" and results.dtype.kind in "iu":
            limits = numpy.iinfo(results.dtype)
            if int(values.min()) < limits.min or int(values.max()) > limits.max:
                raise OverflowError("the result does not fit in " + RESULT_TYPE)
        elif not numpy.can_cast(values.dtype, results.dtype):
            raise Refusal(BAD_FUNCTION, "it returns %s where %s is due, and to round that would "
                          "hide its error. Give its 'result_type', or convert with astype"
                          % (values.dtype, RESULT_TYPE))
        return values

    def serve(count):
        given = [values[:count] for values in arguments]
        returned = function(*given)
        results[:count] = check(numpy.asarray(given[0] if is_in_place else returned), count)

    return serve


def own_files():
    paths = [getattr(module, "__file__", None) for module in list(sys.modules.values())]
    return [path for path in paths if isinstance(path, str) and os.path.dirname(path) == FOLDER]


def prepare():
    """Returns the function that serves a request, and replies that it is ready."""
    sys.dont_write_bytecode = True
    memory = memoryview(mmap.mmap(MEMORY, 0))
    size = len(memory) // 3
    areas = [memory[start:start + size] for start in range(0, len(memory), size)]
    numpy = import_numpy() if STYLE != "scalar" else None
    function = find_function(load_source())
    version = "%s %s" % (platform.python_implementation(), platform.python_version())
    if "numpy" in sys.modules:
        version += ", NumPy " + sys.modules["numpy"].__version__
    reply(DONE, "\n".join([version] + own_files()))
    return array_server(function, areas, numpy) if numpy else scalar_server(function, areas)


def answer(serve, count):
    try:
        serve(count)
    except Refusal:
        raise
    except Exception as error:
        check_use(error)
        return reply(EXCEPTION, describe(error))
    return reply(DONE)


def main():
    try:
        serve = prepare()
    except Refusal as refusal:
        return reply(*refusal.args)
    while True:
        request = os.read(REQUESTS, 4)
        if not request:
            return None
        try:
            answer(serve, int.from_bytes(request, "little"))
        except Refusal as refusal:
            reply(*refusal.args)


main()
