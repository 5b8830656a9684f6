# A curve over the method's parameter, with each rule's pick. `kind` is lcurve, gcv, err_f or err_f2.
# Picks often coincide, so their marks stand in a row above the curve, each with a line to its point.
# An L-curve has a second panel, which enlarges its corner.
# Overlays curves.csv
is_lcurve = kind eq 'lcurve'
abscissa = is_lcurve ? 'residual' : 'parameter'
ordinate = is_lcurve ? 'norm' : kind
views = is_lcurve ? 2 : 1
count = words(rules)
look(rule) = rule eq 'best' ? 3 : rule eq 'auto' ? 30 : rule eq 'gcv' ? 26 : rule eq 'lcurve' ? 17 \
    : rule eq 'quasiopt' ? 45 : rule eq 'ncp' ? 12 : rule eq 'rgcv' ? 21 : rule eq 'upre' ? 38 : 9
pick_marker(rule) = look(rule) == 9 ? 2 : open_marker(look(rule)) + (rule eq 'rgcv' || rule eq 'upre' || rule eq 'ncp')
do for [rule in rules] {
    eval key(plain(rule), sprintf('with points lw 1.5 pt %d ps 1.3 * dot lc rgb colour(%d)', pick_marker(rule), look(rule)))
}
panel_title(p) = (p - 1) % views ? 'its corner' : plain(name[(p - 1) / views + 1])
title = (is_lcurve ? 'L-curve' : kind eq 'gcv' ? 'Cross-validation' : 'Error') . ' of ' . plain(method)
eval is_lcurve ? page(2 * n, n > 3 ? 4 : 2, n > 3 ? 2 : 2.7, n > 1 ? 1.9 : 2.4, title) : page_of(n, title)
x_name = is_lcurve ? '$‖A f − b‖ / ‖b‖$' : method eq 'tsvd' ? 'terms' : method eq 'cgls' || method eq 'lsqr' ? 'iterations' : '$λ$'
y_name = kind eq 'gcv' ? 'GCV function' : kind eq 'err_f' ? 'relative error of $f$' : kind eq 'err_f2' ? '2-norm error of $f$' \
    : strlen(method) > 8 || method eq 'tv' ? '$‖D f‖$' : '$‖f‖$'

# The view is x0 to x1 by y0 to y1. The marks of the picks in it keep the order of their points.
pick_row = 'every ::(i - 1) * count + r - 1::(i - 1) * count + r - 1'
array pick_x[count]
array pick_y[count]
between(a, b, share) = zoomed ? a + (b - a) * share : a * (1. * b / a)**share
shown(r) = pick_x[r] >= x0 && pick_x[r] <= x1 && pick_y[r] >= y0 && pick_y[r] <= y1
rank(r) = sum [k=1:count] (shown(k) && (pick_x[k] < pick_x[r] || (pick_x[k] == pick_x[r] && k < r)))
mark_x(r) = between(x0, x1, 0.96 - 0.7 * ((sum [k=1:count] shown(k)) - rank(r) - 0.5) / (sum [k=1:count] shown(k)))
mark_y(r) = between(y0, y1, 0.94)
near(name, centre, ratio) = column(name) > centre / ratio && column(name) < centre * ratio
near_corner(name, otherwise) = near(abscissa, corner_x, 1.6) && near(ordinate, corner_y, 1.3) ? column(name) : otherwise

do for [i=1:n] { do for [zoomed=0:views - 1] {
    eval panel(x_name, y_name)
    if (!zoomed) {
        stats 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) nooutput
        x0 = STATS_min_x / 2; x1 = STATS_max_x * 2; y0 = STATS_min_y / 1.3; y1 = STATS_max_y * 1.3 * (STATS_max_y / STATS_min_y)**0.12
        corner_x = STATS_min_x; corner_y = STATS_max_y
        do for [r=1:count] {
            stats 'picks.csv' @pick_row using (column(abscissa)) nooutput
            pick_x[r] = STATS_min
            stats 'picks.csv' @pick_row using (positive(ordinate) > 0 ? column(ordinate) : 0) nooutput
            pick_y[r] = STATS_min
            if (word(rules, r) eq 'lcurve' && pick_x[r] > 0) { corner_x = pick_x[r]; corner_y = pick_y[r] }
        }
        eval log_x(x0, x1) . log_y(y0, y1)
    } else {
        stats 'curves.csv' @rows using (near_corner(abscissa, corner_x)) name 'X' nooutput
        stats 'curves.csv' @rows using (near_corner(ordinate, corner_y)) name 'Y' nooutput
        wide = max(X_max - X_min, 0.1 * corner_x); tall = max(Y_max - Y_min, 0.002 * corner_y)
        x0 = X_min - 0.08 * wide; x1 = x0 + 1.12 * wide; y0 = Y_min - 0.1 * tall; y1 = y0 + 1.3 * tall
        eval linear_x(x0, x1) . linear_y(y0, y1)
    }
    do for [r=1:count] {
        if (shown(r)) {
            s = look(word(rules, r))
            set arrow from pick_x[r], pick_y[r] to mark_x(r), between(y0, y1, 0.9) nohead lw 0.6 lc rgb faint(s)
            set label '' at pick_x[r], pick_y[r] point pt 7 ps 0.5 * dot lc rgb colour(s) front
            set label '' at mark_x(r), mark_y(r) point pt pick_marker(word(rules, r)) ps 1.3 * dot lw 1.5 lc rgb colour(s) front
        }
    }
    plot 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) with lines lw 1.4 lc rgb colour(style[i])
} }
eval close
