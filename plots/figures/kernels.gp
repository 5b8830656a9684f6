# Each kernel, and the size of its Fourier transform.
eval page(1, 2, 2.7, 2.2, lines_for(n, 5))
stats 'shapes.csv' using (abs(column('phi')) > 1e-3 ? abs(column('r')) : 0) nooutput
set title '(a) kernel'
set xlabel italic('r') . ' (cells)'
set ylabel 'φ(' . italic('r') . ')'
set xrange [-STATS_max - 0.3:STATS_max + 0.3]
plot for [i=1:n] 'shapes.csv' @rows using 'r':'phi' with lines lw 1.5 lc rgb colour(style[i]) title name[i]

unset key
set title '(b) Fourier transform'
set xlabel italic('k') . ' (radians per cell)'
set ylabel '|φ̂(' . italic('k') . ')|'
set xrange [0:5]
eval log_axis('y', 1e-12, 2, 5)
set xtics ('0' 0, 'π' 1, '2π' 2, '3π' 3, '4π' 4, '5π' 5)
plot for [i=1:n] 'shapes.csv' @rows using (column('k') / pi):(abs(column('transform')) + 1e-30) \
    with lines lw 1.5 lc rgb colour(style[i])
eval close
