# In this folder:  gnuplot figure-8-spectra.gp
# For PNG or PDF:  gnuplot -e "kind='png'" figure-8-spectra.gp
if (!exists('kind')) kind = 'svg'
if (kind eq 'svg') set terminal svg size 640,500 dynamic noenhanced font 'sans-serif,13' background '#ffffff'
if (kind eq 'png') set terminal pngcairo size 1920,1500 noenhanced font 'sans-serif,10' fontscale 3 linewidth 3 pointscale 3
if (kind eq 'pdf') set terminal pdfcairo size 6.4in,5.0in noenhanced font 'sans-serif,14' linewidth 0.8 pointscale 0.7
if (!exists('piped')) set output 'figure-8-spectra.'.kind
data = 'figure-8-spectra.dat'
set encoding utf8
set linetype 1 lc rgb '#0072b2' lw 2 pt 7
set linetype 2 lc rgb '#d55e00' lw 2 pt 5
set linetype 3 lc rgb '#007a5a' lw 2 pt 9
set linetype 4 lc rgb '#b05591' lw 2 pt 13
set linetype 5 lc rgb '#e69f00' lw 2 pt 11
set linetype 6 lc rgb '#222222' lw 2 pt 6
set linetype 7 lc rgb '#777777' lw 1
set border 3 lc rgb '#444444'
set tics nomirror out scale 0.6 textcolor rgb '#222222'
set grid lc rgb '#dddddd' dt solid
set key below horizontal samplen 3 height 1 Left reverse
set rmargin 4

set title "8. The first harmonics, with each SFDR"
set xrange [2:12]
set xtics 3, 2
set xlabel 'harmonic'
foot = -120
set yrange [foot:-55]
set ylabel 'dB, relative to the tone'
unset grid
set grid ytics lc rgb '#dddddd' dt solid
plot data index 0 using 1:2:($1 + -0.75):($1 + -0.48):(foot):2 with boxxyerror lt 1 fs solid noborder title 'taylor: 60.9 dB', \
     data index 1 using 1:2:($1 + -0.45):($1 + -0.18):(foot):2 with boxxyerror lt 2 fs solid noborder title 'hermite: 77.3 dB', \
     data index 2 using 1:2:($1 + -0.15):($1 + 0.12):(foot):2 with boxxyerror lt 3 fs solid noborder title 'unit-slope: 80.5 dB', \
     data index 3 using 1:2:($1 + 0.15):($1 + 0.42):(foot):2 with boxxyerror lt 4 fs solid noborder title 'chebyshev: 82.2 dB', \
     data index 4 using 1:2:($1 + 0.45):($1 + 0.72):(foot):2 with boxxyerror lt 5 fs solid noborder title 'sfdr: 91.5 dB'
