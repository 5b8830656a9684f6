# The envelopes of the exact source's coefficients. Faint dots show the single coefficients, while
# they are few enough to be told apart.
# Overlays spectrum.csv
stats 'spectrum.csv' using (positive('envelope_exact')) name 'alpha' nooutput
stats 'spectrum.csv' using 'alpha_floor' name 'noise' nooutput
stats 'spectrum.csv' using 'j' name 'j' nooutput
bottom = below(max(alpha_min / 3, 1e-18 * alpha_max))
dots_show = n <= (mono ? 1 : 4)
eval key_series('curve')
if (dots_show) { eval key('each $α_j$', 'with points pt 7 ps 0.35 * dot lc rgb faint(n == 1 ? style[1] : 3)') }
if (noise_max > bottom) { eval key('round-off', swatch) }
eval page_of(1, 'Envelopes of the exact $α_j$ for ' . operator(subject))
eval panel('$j$', '$α_j^{ex} = |v_j^T ' . (spread ? 'H f' : 'f') . '_{ex}|$')
eval linear_x(0, j_max + 1) . log_y(bottom, above(alpha_max * 1.001))
eval "plot for [i=1:n] 'spectrum.csv' @rows using 'j':(max(bottom, column('alpha_floor'))) @shade" \
    . also(dots_show, "for [i=1:n] '' @rows using 'j':(positive('alpha_exact')) with points pt 7 ps 0.35 * dot lc rgb faint(style[i])") \
    . ", for [i=1:n] '' @rows using 'j':(positive('envelope_exact')) @curve"
eval close
