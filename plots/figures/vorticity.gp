# The vorticity, and the bodies. Series i is a body's rows of stress.csv, and its style is 1 if it
# is closed. The colours saturate well below the peak at the wall, so that the wake shows.
stats 'vorticity.csv' using 'x':'y' name 'box' nooutput
stats 'vorticity.csv' using (abs(column('vorticity'))) nooutput
rounded(x) = below(x) * (x / below(x) >= 5 ? 5 : x / below(x) >= 3 ? 3 : x / below(x) >= 2 ? 2 : 1)
peak = rounded(max(min(STATS_max, (streams ? 3 : 5) * sqrt(STATS_sumsq / STATS_records)), 1e-12))
aspect = (box_max_y - box_min_y) / (box_max_x - box_min_x)
width = min(5.6, 3.4 / aspect)
W = width + 1.7
H = width * aspect + 0.9
eval 'set terminal ' . terminal(W, H)
set output target
set lmargin at screen 0.65 / W
set rmargin at screen (0.65 + width) / W
set bmargin at screen 0.55 / H
set tmargin at screen 1 - 0.35 / H
set colorbox user origin screen (0.8 + width) / W, screen 0.55 / H size screen 0.12 / W, screen 1 - 0.9 / H
set border 15 front
unset grid
unset key
set palette defined (-1 '#2166AC', -0.4 '#92C5DE', 0 'white', 0.4 '#F4A582', 1 '#B2182B')
set cbrange [-peak:peak]
set cbtics peak
set cblabel 'vorticity'
set xrange [box_min_x:box_max_x]
set yrange [box_min_y:box_max_y]
set xtics tic_step(box_max_x - box_min_x)
set ytics tic_step(box_max_y - box_min_y)
set xlabel italic('x')
set ylabel italic('y')
set title subject noenhanced
solids = ''
do for [i=1:n] {
    solids = solids . also(style[i] && streams, sprintf("for [i=%d:%d] 'stress.csv' @rows using 'x':'y' ", i, i) \
                           . "with filledcurves closed fc rgb '#D0D0D0' fs solid border lc rgb 'black'")
}
eval "plot 'vorticity.csv' using 'x':'y':'vorticity' with image" . solids \
    . ", for [i=1:n] 'stress.csv' @rows using 'x':'y' with lines lw 1 lc rgb 'black'"
unset output
