# The pressure and the friction toward the tail, with a row for each body. Series i is one side of the
# body part[i]. A slender body is drawn against x / c, and a bluff one against the angle from its
# nose. Points that cannot be trusted are crosses, and may leave the panel.
# Overlays surface.csv
bodies = 0
do for [i=1:n] { bodies = max(bodies, int(part[i]) + 1) }
load_of(q) = q == 1 ? -column('cp') : column('cf_aft')
array along[bodies]
array low[2 * bodies]
array high[2 * bodies]
array sure[2 * bodies]
doubted = 0
do for [p=1:2 * bodies] { low[p] = 1e300; high[p] = -1e300; sure[p] = 0 }
do for [i=1:n] {
    along[int(part[i]) + 1] = slender[i] > 0 ? 'xc' : 'angle'
    stats 'surface.csv' @rows using 'trusted' name 'trust' nooutput
    doubted = doubted || trust_min == 0
    do for [q=1:2] {
        p = 2 * int(part[i]) + q
        stats 'surface.csv' @rows using (trust_max == 0 || column('trusted') > 0 ? load_of(q) : NaN) name 'kept' nooutput
        stats 'surface.csv' @rows using (load_of(q)) name 'all' nooutput
        if (trust_max > 0 && !sure[p]) { low[p] = 1e300; high[p] = -1e300; sure[p] = 1 }
        if (trust_max > 0 || !sure[p]) {
            room = 1.5 * (kept_max - kept_min)
            # The stagnation point, where C_p is about 1, is always in view.
            low[p] = min(low[p], max(all_min, min(kept_min - room, q == 1 ? -1.2 : 1e300)))
            high[p] = max(high[p], min(all_max, kept_max + room))
        }
    }
}

# The lower surface is a variant of the upper one's style.
look(i, upper) = style[i] + 60 * (1 - upper) * (1 + variant_of(style[n]))
shown(q, upper, trusted) = column('upper') == upper && column('trusted') == trusted ? load_of(q) : NaN
do for [i=1:n] { do for [upper=1:0:-1] {
    eval key(plain(name[i]) . (upper ? ', upper' : ', lower'), line_pen(look(i, upper)))
} }
do for [upper=1:0:-1] { if (doubted) {
    eval key('not trusted' . (upper ? ', upper' : ', lower'), sprintf('with points pt %d ps 0.8 * dot lc rgb grey', 1 + upper))
} }
panel_title(p) = bodies > 1 ? sprintf('body %d', (p - 1) / 2) : ''
conditions = exists('subject') ? plain(subject) : ''
eval page(2 * bodies, 2, 2.7, 2.1, 'Pressure and friction' . (conditions eq '' ? '' : ', ' . conditions))
do for [b=0:bodies - 1] { do for [q=1:2] {
    place_column = along[b + 1]
    eval panel(place_column eq 'xc' ? '$x / c$' : 'degrees from the nose', q == 1 ? '$−C_p$' : '$C_f$')
    eval (place_column eq 'xc' ? linear_x(0, 1) : 'set xrange [0:180]; set xtics 45; ') . padded_y(min(low[2 * b + q], 0), max(high[2 * b + q], 0))
    eval "plot 0 with lines lw 0.6 lc rgb grey" \
        . ", for [i=1:n] for [upper=0:1] 'surface.csv' @rows using (column(place_column)):(part[i] == b ? shown(q, upper, 0) : NaN) " \
        . 'with points pt 1 + upper ps 0.8 * dot lc rgb (mono ? grey : colour(style[i]))' \
        . ", for [i=1:n] for [upper=0:1] 'surface.csv' @rows using (column(place_column)):(part[i] == b ? shown(q, upper, 1) : NaN) " \
        . pen_of('look(i, upper)', 'mono') . ' pointnumber 9 + i % 3'
} }
eval close
