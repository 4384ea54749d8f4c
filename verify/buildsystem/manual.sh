#!/bin/sh
# usage: manual.sh PROGRAM
# Prints the man page. The commands come from the program's --help, so the two cannot differ.
set -eu
program=$1

literal() {
    echo .nf
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/\^/\\(ha/g' -e 's/^/\\\&/'
    echo .fi
}

cat <<END
.TH ULPSCOPE 1 "" "$("$program" --version | head -n 1)" "User Commands"
.SH NAME
ulpscope \\- find the true error of an approximation, on every input
.SH SYNOPSIS
.B ulpscope
.I command
.RI [ option ]...
.RI [ file ]...
.SH DESCRIPTION
ulpscope holds a cheap approximation of a math function against MPFR.
The approximation is a formula; a function in C, C++, Rust, Python, JavaScript or WebAssembly, or of a shared library;
a program that answers through a pipe; or a file of recorded results.
A file with \\fBsource\\fR, \\fBlibrary\\fR or \\fBcommand\\fR runs code, as a Makefile does.
.SH COMMANDS
END
for command in $("$program" --help | sed -n 's/^  \([a-z]*\)   *[a-z].*/\1/p'); do
    echo ".SS $command"
    "$program" "$command" --help | literal
done
echo '.SH "AN APPROXIMATION FILE"'
literal <<'END'
reference = sin(x)
interval  = [0, pi/2]
formula   = x*poly(x*x, A, B, C)

[let]
A = 0.9996436199979504
B = -0.1655633385816708
C = 0.007471551686678179

[require]
abs   = 1e-4
range = [-1, 1]
END
cat <<'END'
.SH "EXIT STATUS"
.TP
.B 0
All holds.
.TP
.B 1
A finding: a requirement fails, a regression, no fit exists, or the code under test crashed, hung or gave two results for one input.
.TP
.B 2
Bad input or environment.
.SH ENVIRONMENT
.TP
.BR CC ", " CXX
The compilers for \fBsource\fR.
.TP
.B NO_COLOR
Turns colour off.
.TP
.BR GITHUB_ACTIONS ", " GITHUB_STEP_SUMMARY
Make \fBcheck\fR write annotations and a step summary.
.SH "SEE ALSO"
The manual in \fIshare/doc/ulpscope\fR, and the examples in \fIshare/ulpscope/approx\fR, both under the prefix of the installation.
END
