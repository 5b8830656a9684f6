# The stress along the surface, a row for each kernel. The raw one is faint, and may leave the
# panel: the scale is the filtered one's. The normal stress is drawn without its gauge.
# Overlays stress.csv exact method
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
ink = n == 1 ? style[1] : 3
if (method ne 'raw') { eval key('raw', 'with lines lw 0.7 lc rgb faint(ink)') }
eval key(method eq '' ? 'regularized' : plain(method), 'with lines lw 1.3 lc rgb colour(ink)')
if (exact == exact) { eval key('exact', guide) }
panel_title(p) = plain(name[(p + 1) / 2])
eval page(2 * n, 2, 2.7, 1.7, 'Surface stress')
do for [i=1:n] { do for [part=1:2] {
    p = 2 * i + part - 2
    known = part == 1 && exact == exact
    eval count_bodies('stress.csv')
    eval panel(along, part == 1 ? 'tangential stress' : 'normal stress − mean')
    eval linear_x(0, 1) . padded_y(known ? min(low[p], exact) : low[p], known ? max(high[p], exact) : high[p])
    eval "plot for [b=0:last_body] 'stress.csv' @rows using 'arc':(on_body(stress(part, ''))) with lines lw 0.7 lc rgb faint(style[i])" \
        . ", for [b=0:last_body] '' @rows using 'arc':(on_body(stress(part, '_filtered'))) with lines lw 1.3 lc rgb colour(style[i])" \
        . also(known, 'exact @guide')
} }
eval close
