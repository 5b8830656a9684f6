# A designed kernel beside the known ones of its width, and the two errors that each leaves.
# The design is the first series. It is black and heavy, and the others take the colours after it.
array hues[6] = [0, 1, 2, 5, 6, 4]
ink(i) = colour(i == 1 ? 3 : hues[(i - 2) % 6 + 1])
mark(i) = i == 1 ? full_marker(0) : open_marker(10 * (i - 2))
heft(i) = i == 1 ? 2.5 : 1.2

eval page(1, 2, 2.7, 2.2, lines_for(n, 4))
stats 'comparison.csv' using 'smearing':'noise' name 'errors' nooutput
stats 'shapes.csv' using 'phi' name 'phi' nooutput

set title '(a) kernels of ' . sprintf('%d', cells) . ' cells'
set xlabel italic('r') . ' (cells)'
set ylabel 'φ(' . italic('r') . ')'
set xrange [-cells / 2.:cells / 2.]
set yrange [phi_min - 0.03:phi_max + 0.03]
set xtics 1
set ytics 0.2
plot for [i=1:n] 'shapes.csv' @rows using 'r':'phi' with lines lw heft(i) lc rgb ink(i) notitle, \
     for [i=1:n] NaN with linespoints lw heft(i) pt mark(i) ps 1.5 * dot lc rgb ink(i) title name[i]

unset key
set title '(b) errors after one filter pass'
set xlabel 'smearing, ' . italic('d') . '/' . italic('h')
set ylabel 'noise'
set xrange [0:1.1 * errors_max_x]
set xtics tic_step(errors_max_x)
eval log_y(below(errors_min_y / 1.2), above(errors_max_y * 1.2))
plot for [i=1:n] 'comparison.csv' every ::i-1::i-1 using 'smearing':'noise' \
    with points lw 1.2 pt mark(i) ps 1.5 * dot lc rgb ink(i)
eval close
