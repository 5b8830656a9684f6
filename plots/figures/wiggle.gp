# A row of panels for each forcing: the towed cylinder's drag, and its wiggle against the kernel's
# ripple and against the prediction. Series i is the measured steps of one kernel and forcing in
# drag.csv, and row i of wiggle.csv. The forcings take turns.
own_row = 'every ::i-1::i-1'
spot = 'with points lw 1.2 pt marker(style[i]) ps 1.3 * dot lc rgb colour(style[i])'
stats 'wiggle.csv' using (positive('ripple')):(positive('wiggle_net')) name 'measured' nooutput
stats 'wiggle.csv' using (positive('predicted')) name 'predicted' nooutput
low = below(min(measured_min_y, predicted_min) / 1.3)
high = above(max(measured_max_y, predicted_max) * 1.3)
least = 1e300
most = -1e300
do for [i=1:n] {
    stats 'drag.csv' @rows using 't':'cd_towed' name 'drag' nooutput
    least = min(least, drag_min_y)
    most = max(most, drag_max_y)
}

eval key_series('curve')
eval key('as predicted', guide)
panel_title(p) = forcing[(p - 1) / 3 + 1] . ': ' . word('"the drag" "by ripple" "by the leak"', (p - 1) % 3 + 1)
eval page(3 * forcings, 3, 2.1, 1.9, 'A towed cylinder, ' . plain(subject))
do for [f=1:forcings] {
    eval panel('$t$', '$C_D$')
    eval linear_x(drag_min_x, drag_max_x) . padded_y(least, most)
    plot for [i=f:n:forcings] 'drag.csv' @rows using 't':'cd_towed' @line

    eval panel('ripple', 'net wiggle')
    eval log_x(below(measured_min_x / 1.3), above(measured_max_x * 1.3)) . log_y(low, high)
    plot for [i=f:n:forcings] 'wiggle.csv' @own_row using 'ripple':'wiggle_net' @spot

    eval panel('predicted wiggle', 'net wiggle')
    eval log_x(low, high) . log_y(low, high)
    plot x @guide, for [i=f:n:forcings] 'wiggle.csv' @own_row using 'predicted':'wiggle_net' @spot
}
eval close
