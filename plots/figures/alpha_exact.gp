# Coefficients of the exact source: every one as a dot, and their envelope as a line.
# Overlays spectrum.csv
stats 'spectrum.csv' using (positive('envelope_exact')) name 'alpha' nooutput
stats 'spectrum.csv' using 'j' name 'j' nooutput
bottom = below(max(alpha_min / 300, 1e-18 * alpha_max))
eval key_series('curve')
eval key('round-off', swatch)
eval page_of(1, 'Coefficients in the basis of ' . plain(subject))
eval panel('$j$', '$α_j^{ex} = |v_j^T ' . (spread ? 'H f' : 'f') . '_{ex}|$')
eval linear_x(0, j_max + 1) . log_y(bottom, above(alpha_max * 1.001))
plot for [i=1:n] 'spectrum.csv' @rows using 'j':(max(bottom, column('alpha_floor'))) @shade, \
     for [i=1:n] '' @rows using 'j':(positive('alpha_exact')) with points \
         pt full_marker(style[i]) ps 0.5 * dot lc rgb faint(style[i]), \
     for [i=1:n] '' @rows using 'j':(positive('envelope_exact')) @curve
eval close
