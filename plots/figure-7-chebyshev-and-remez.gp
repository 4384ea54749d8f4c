# In this folder:  gnuplot figure-7-chebyshev-and-remez.gp
# For PNG or PDF:  gnuplot -e "kind='png'" figure-7-chebyshev-and-remez.gp
if (!exists('kind')) kind = 'svg'
if (kind eq 'svg') set terminal svg size 640,500 dynamic noenhanced font 'sans-serif,13' background '#ffffff'
if (kind eq 'png') set terminal pngcairo size 1920,1500 noenhanced font 'sans-serif,10' fontscale 3 linewidth 3 pointscale 3
if (kind eq 'pdf') set terminal pdfcairo size 6.4in,5.0in noenhanced font 'sans-serif,14' linewidth 0.8 pointscale 0.7
if (!exists('piped')) set output 'figure-7-chebyshev-and-remez.'.kind
data = 'figure-7-chebyshev-and-remez.dat'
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

set title "7. Chebyshev against Remez"
set xrange [0:pi/2]
set xlabel 'x'
set xtics ('0' 0*pi/32, 'π/8' 4*pi/32, 'π/4' 8*pi/32, '3π/8' 12*pi/32, 'π/2' 16*pi/32)
at_most_end(x) = x < pi/2 ? x : pi/2 # the data are rounded
set ylabel 'error, in units of 1e-5'
set yrange [-15.0231:14.9217]
set xzeroaxis lt 7
scaled(error) = error/1e-5
set label '-8.1879e-5 at 0.1140π' at 0.358012, -8.18788 center offset 0, -0.9 textcolor lt 1 front
set label '8.0865e-5 at 0.3195π' at 1.003642, 8.18788 center offset 0, 0.9 textcolor lt 1 front
set label '-7.9622e-5 at 0.4619π' at 1.570796, -8.18788 right offset -0.3, -0.9 textcolor lt 1 front
set label '-8.0694e-5 at 0.1136π' at 0.356836, -8.18788 center offset 0, -1.9 textcolor lt 2 front
set label '8.0694e-5 at 0.3188π' at 1.001605, 8.18788 center offset 0, 1.9 textcolor lt 2 front
set label '-8.0694e-5 at 0.4617π' at 1.570796, -8.18788 right offset -0.3, -1.9 textcolor lt 2 front
set label '-6.7706e-5 at 0.1107π' at 0.347886, -8.18788 center offset 0, -2.9 textcolor lt 3 front
set label '6.7706e-5 at 0.3108π' at 0.976397, 8.18788 center offset 0, 2.9 textcolor lt 3 front
set label '-6.7706e-5 at 0.4501π' at 1.570796, -8.18788 right offset -0.3, -2.9 textcolor lt 3 front
set label '6.7706e-5' at pi/2, 6.77064 right offset -0.6, 0.7 textcolor lt 3
plot data index 0 using (at_most_end($1)):(scaled($3)) with lines lt 1 dt 1 title 'Chebyshev', \
     data index 1 using (at_most_end($1)):(scaled($2)) with points lt 1 ps 0.7 notitle, \
     data index 0 using (at_most_end($1)):(scaled($4)) with lines lt 2 dt 2 title 'Remez, g(π/2) = 1', \
     data index 2 using (at_most_end($1)):(scaled($2)) with points lt 2 ps 0.7 notitle, \
     data index 0 using (at_most_end($1)):(scaled($5)) with lines lt 3 dt 3 title 'Remez, free', \
     data index 3 using (at_most_end($1)):(scaled($2)) with points lt 3 ps 0.7 notitle
