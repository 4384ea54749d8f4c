# In this folder:  gnuplot figure-4-equioscillation.gp
# For PNG or PDF:  gnuplot -e "kind='png'" figure-4-equioscillation.gp
if (!exists('kind')) kind = 'svg'
if (kind eq 'svg') set terminal svg size 640,400 dynamic noenhanced font 'sans-serif,13' background '#ffffff'
if (kind eq 'png') set terminal pngcairo size 1920,1200 noenhanced font 'sans-serif,10' fontscale 3 linewidth 3 pointscale 3
if (kind eq 'pdf') set terminal pdfcairo size 6.4in,4.0in noenhanced font 'sans-serif,14' linewidth 0.8 pointscale 0.7
if (!exists('piped')) set output 'figure-4-equioscillation.'.kind
data = 'figure-4-equioscillation.dat'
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

set title "4. The equioscillating error at x1 = 1.193500"
set xrange [0:pi/2]
set xlabel 'x'
set xtics ('0' 0*pi/32, 'π/8' 4*pi/32, 'π/4' 8*pi/32, '3π/8' 12*pi/32, 'π/2' 16*pi/32)
at_most_end(x) = x < pi/2 ? x : pi/2 # the data are rounded
set ylabel 'error, in units of 1e-4'
set yrange [-1.79215:1.79215]
set xzeroaxis lt 7
scaled(error) = error/1e-4
set label '1.4001e-4 at 0.2729π' at 0.857213, 1.40012 center offset 0, 0.9 textcolor lt 1 front
set label '-1.4001e-4 at 0.4547π' at 1.570796, -1.40012 right offset -0.3, -0.9 textcolor lt 1 front
plot data index 0 using (at_most_end($1)):(scaled($3)) with lines lt 1 dt 1 title '', \
     data index 1 using (at_most_end($1)):(scaled($2)) with points lt 1 ps 0.7 notitle
