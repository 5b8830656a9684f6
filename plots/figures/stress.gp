# The stress along the surface, a row for each kernel. The raw one is faint, and may leave the
# panel: the scale is the filtered one's. The normal stress is drawn without its gauge.
stress(part, suffix) = part == 1 ? column('ft' . suffix) : column('fn' . suffix) - column('gauge' . suffix)
array low[2 * n]
array high[2 * n]
do for [i=1:n] { do for [part=1:2] {
    stats 'stress.csv' @rows using (stress(part, '_filtered')) name 'smooth' nooutput
    stats 'stress.csv' @rows using (stress(part, '')) name 'raw' nooutput
    room = 0.75 * max(smooth_max - smooth_min, abs(smooth_mean)) + 1e-12
    low[2 * i + part - 2] = max(smooth_min - room, min(raw_min, smooth_min))
    high[2 * i + part - 2] = min(smooth_max + room, max(raw_max, smooth_max))
} }
eval page(n, 2, 2.7, 1.7, 1)
set xrange [0:1]
set xtics 0.25
set xlabel along
do for [i=1:n] { do for [part=1:2] {
    p = 2 * i + part - 2
    known = part == 1 && exact == exact
    bottom = known ? min(low[p], exact) : low[p]
    top = known ? max(high[p], exact) : high[p]
    set yrange [bottom - 0.06 * (top - bottom) - 1e-12:top + 0.06 * (top - bottom) + 1e-12]
    set ytics tic_step(top - bottom + 1e-12)
    set title letter(p) . name[i] noenhanced
    set ylabel part == 1 ? 'tangential stress' : 'normal stress − mean'
    eval "plot 'stress.csv' @rows using 'arc':(stress(part, '')) with lines lw 0.7 lc rgb faint(style[i]) title 'raw'" \
        . ", '' @rows using 'arc':(stress(part, '_filtered')) with lines lw 1.3 lc rgb colour(style[i]) title method" \
        . also(known, "exact with lines lw 1.4 dt (4,3) lc rgb '#909090' title 'exact'")
    unset key
} }
eval close
