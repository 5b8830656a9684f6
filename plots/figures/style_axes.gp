# Axes whose tics suit the size of the panel. Each command ends with a semicolon, so they can be
# joined. The variables named axis_* keep the current ranges.
round_step(least) = (axis_unit = below(least), axis_unit * (least > 5.001 * axis_unit ? 10 \
    : least > 2.001 * axis_unit ? 5 : least > 1.001 * axis_unit ? 2 : 1))

# One tic alone gives no scale, so a step that leaves fewer than two is too long.
step_for(low, high, most) = (axis_step = round_step(1. * (high - low) / max(most, 3)), \
    floor(high / axis_step) > ceil(low / axis_step) ? axis_step : round_step(0.3 * axis_step))
set_range(axis, low, high) = (axis eq 'x' ? (axis_x_span = 1. * high / (low > 0 ? low : 1)) : (axis_y_span = 1. * high / (low > 0 ? low : 1)), \
    sprintf('set %srange [%.15g:%.15g]; ', axis, low, high))

# Very large or small numbers share a power of ten, which goes into the label.
decade(x) = int(floor(log10(x) + 1e-9))
shared_power(x) = x >= 1e4 || x < 1e-2 ? decade(x) : 0
with_power(text, e) = e == 0 ? text : text . sprintf(' ($×10^{%d}$)', e)
step_tics(k, top, step, e) = k * step > top + 1e-9 * step ? '' \
    : (axis_tic = math(sprintf('%.10g', k * step / 10.**e + 0)), axis_widest = max(axis_widest, text_width(axis_tic)), \
       sprintf(", '%s' %.15g", say(axis_tic), k * step)) . step_tics(k + 1, top, step, e)
linear_axis(axis, low, high, most) = high - low <= 1e-8 * abs(low) \
    ? linear_axis(axis, low - (low == 0 ? 1 : abs(low) / 10.), low + (low == 0 ? 1 : abs(low) / 10.), most) \
    : (axis_step = step_for(low, high, most), axis_power = shared_power(max(abs(low), abs(high))), \
       axis_widest = 0, axis_tics = step_tics(ceil(low / axis_step - 1e-9), high, axis_step, axis_power), \
       set_range(axis, low, high) . 'set ' . axis . 'tics (' . axis_tics[3:*] . '); ' \
       . (axis eq 'y' ? y_label(with_power(panel_ylabel, axis_power), axis_widest) \
          : x_label(with_power(panel_xlabel, axis_power))))
linear_x(low, high) = linear_axis('x', low, high, min(panel_w / (3.2 * em), 8))
linear_y(low, high) = linear_axis('y', low, high, min(panel_h / (1.9 * em), 7))
padded_y(low, high) = (axis_pad = max(0.06 * (high - low), 4e-3 * abs(high)), linear_y(low - axis_pad, high + axis_pad))

# The tics of a logarithmic axis are listed one by one, since gnuplot 6 garbles its own on a short
# range. Each function gives the list for the powers of ten from e to `top`, led by a comma. The
# digits between two powers are marked only where they have room.
minor_tics(e, k) = k > 9 ? '' : sprintf(", '' %de%d 1", k, e) . minor_tics(e, k + 1)
power_tics(e, top, stride, digits) = e > top ? '' : sprintf(", '%s' 1e%d", say(sprintf('$10^{%d}$', e)), e) \
    . (digits ? minor_tics(e, 2) : '') . power_tics(e + stride, top, stride, digits)
plain_tic(x) = sprintf(", '%s' %.15g", say(math(x >= 1e-4 && x < 1e5 ? sprintf(x < 1e3 ? '%.3g' : '%.0f', x) \
    : sprintf('%.2g×10^{%d}', x / 10.**decade(x), decade(x)))), x)
round_tics(e, top) = e > top ? '' \
    : plain_tic(10.**e) . plain_tic(2 * 10.**e) . plain_tic(5 * 10.**e) . round_tics(e + 1, top)
spacing_tic(h) = abs(1 / h - floor(1 / h + 0.5)) > 1e-6 || h > 0.5 ? plain_tic(h) \
    : sprintf(", '%s' %.15g", say(sprintf('$1/%.0f$', 1 / h)), h)
halving_tics(x, top, ratio) = x > top * 1.001 ? '' : spacing_tic(x) . halving_tics(x * ratio, top, ratio)

# The range is widened by a hair, or gnuplot drops a tic that lies on its end.
set_log_axis(axis, low, high, tics) = set_range(axis, low * (1 - 1e-9), high * (1 + 1e-9)) \
    . 'set logscale ' . axis . '; set ' . axis . 'tics (' . tics[3:*] . '); '

# A range that holds fewer than two powers of ten gets 1, 2, 5, 10, ... instead. One that has room
# for only a single tic gets its first and last powers.
log_axis(axis, low, high, length, pitch) = high <= low ? log_axis(axis, low / 2., low * 2., length, pitch) \
    : (axis_decade = length / log10(1. * high / low), axis_stride = int(ceil(pitch / axis_decade)), \
       set_log_axis(axis, low, high, decade(high) + decade(1. / low) < 1 ? round_tics(decade(low), decade(high)) \
           : floor(1. * decade(high) / axis_stride) + floor(1. * decade(1. / low) / axis_stride) < 1 \
           ? power_tics(-decade(1. / low), decade(high), decade(high) + decade(1. / low), 0) \
           : power_tics(axis_stride * int(floor(1. * decade(low) / axis_stride)), decade(high), axis_stride, \
                        axis_stride == 1 && axis_decade > 0.35)))
log_x(low, high) = log_axis('x', low, high, panel_w, 2.8 * em)
log_y(low, high) = log_axis('y', low, high, panel_h, 1.7 * em) . y_label(panel_ylabel, (low < 1e-9 ? 2.4 : 2.1) * em * text_stretch)

# An axis of grid spacings marks halvings of the coarsest, as fractions; or both ends, if they are nearer.
spacing_x(low, high) = (axis_ratio = 2.**int(ceil(3.1 * em * log(2. * high / low) / log(2) / panel_w)), \
    set_log_axis('x', low / 1.4, high * 1.4, low < high && 1.3 * high < 2 * low ? spacing_tic(low) . spacing_tic(high) \
        : halving_tics(1. * high / axis_ratio**floor(log(1.3 * high / low) / log(axis_ratio)), high, axis_ratio)))

# On logarithmic axes. The longer leg is three ems, and the text is beside the upright one.
segment(x0, y0, x1, y1) = sprintf('set arrow from %.9g, %.9g to %.9g, %.9g nohead front lw 0.8 lc rgb grey; ', x0, y0, x1, y1)
triangle(x, y, slope, text) = (axis_text = text, \
    axis_run = exp(3 * em / max(panel_w / log(axis_x_span), abs(slope) * panel_h / log(axis_y_span))), \
    axis_x = slope < 0 ? x / axis_run : x * axis_run, axis_y = y * axis_run**abs(slope), \
    segment(x, y, axis_x, axis_y) . segment(x, y, axis_x, y) . segment(axis_x, y, axis_x, axis_y) \
    . sprintf('set label say(axis_text) at %.9g, %.9g %s offset screen %f, 0 front; ', axis_x, sqrt(y * axis_y), \
              slope < 0 ? 'right' : 'left', sgn(slope) * 0.3 * em / page_w))

# The height that clears a curve at y, and its markers, for such a triangle.
beneath(y) = y / axis_y_span**(0.8 * em / panel_h)

# Both axes for errors from `low` to `high`, none of them below `constant` h, and a triangle under all.
first_order(h0, h1, low, high, constant) = (axis_h = h0**0.6 * h1**0.4, spacing_x(h0, h1) \
    . log_y(below(min(low, 0.4 * constant * axis_h)), above(high * 1.001)) . triangle(axis_h, 0.5 * constant * axis_h, 1, '1'))

scaled(x0, x1, y0, y1, room) = (axis_scale = min(max(room, em) / (x1 - x0), cell_h / (y1 - y0)), \
    frame_panel(cell_left + (room - axis_scale * (x1 - x0)) / 2, cell_bottom + (cell_h - axis_scale * (y1 - y0)) / 2, \
                axis_scale * (x1 - x0), axis_scale * (y1 - y0)) \
    . linear_x(x0, x1) . linear_y(y0, y1) . 'unset grid; ')
to_scale(x0, x1, y0, y1) = scaled(x0, x1, y0, y1, cell_w)

# The bar's tics are at a round number, so that they stay short.
round_down(x) = below(x) * floor(x / below(x) + 1e-9)
field(x0, x1, y0, y1, peak, text) = (axis_bar = text, scaled(x0, x1, y0, y1, cell_w - bar_room + page_edge) \
    . sprintf('set border 15 front; set cbrange [%.9g:%.9g]; set cbtics (%s) offset -0.6, 0; ', -peak, peak, \
              bar_tic(-round_down(peak)) . ", '0' 0, " . bar_tic(round_down(peak))) \
    . sprintf('set colorbox user origin screen %f, %f size screen %f, %f; ', (panel_left + panel_w + 0.6 * em) / page_w, \
              panel_bottom / page_h, 0.7 * em / page_w, panel_h / page_h) \
    . place(903, 'axis_bar', panel_left + panel_w + 3.8 * em, panel_bottom + panel_h / 2, \
            text_width(text) < 2 * em ? 'center' : 'center rotate by 90'))
bar_tic(x) = sprintf("'%s' %.9g", say(math(abs(x) >= 1e-3 && abs(x) < 1e4 ? sprintf('%g', x) \
    : sprintf('%.0f·10^{%d}', x / 10.**decade(abs(x)), decade(abs(x))))), x)
