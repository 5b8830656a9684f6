# Each kernel, and the size of its Fourier transform.
# Overlays shapes.csv
stats 'shapes.csv' using (abs(column('phi')) > 1e-3 ? abs(column('r')) : 0):'phi' nooutput
eval key_series('line')
panel_title(p) = p == 1 ? 'kernel' : 'Fourier transform'
eval page(2, 2, 2.7, 2.2, '')

eval panel('$r$ (cells)', '$φ(r)$')
eval linear_x(-STATS_max_x - 0.3, STATS_max_x + 0.3) . linear_y(1.1 * min(STATS_min_y, 0), 1.05 * STATS_max_y)
plot for [i=1:n] 'shapes.csv' @rows using 'r':'phi' @line

eval panel('$k$ (radians per cell)', '$|φ̂(k)|$')
eval linear_x(0, 5) . log_y(1e-12, 2)
set xtics ('0' 0)
set for [m=1:5] xtics add (say(math((m > 1 ? '' . m : '') . 'π')) m)
plot for [i=1:n] 'shapes.csv' @rows using (column('k') / pi):(abs(column('transform')) + 1e-30) @line
eval close
