/* Both points of the circle x^2 + y^2 = 2 at which x*y is greatest. */
#include <stdio.h>

#include "surebound.h"

int main(void) {
    surebound_model *model = surebound_model_new();
    surebound_expr x = surebound_add_variable(model, "x", -2, 2, 0);
    surebound_expr y = surebound_add_variable(model, "y", -2, 2, 0);
    surebound_expr squares[] = {surebound_binary(model, "*", x, x), surebound_binary(model, "*", y, y)};

    surebound_options *options = surebound_options_new();
    surebound_result *result = NULL;
    if (surebound_add_constraint(model, "circle", 2, surebound_sum(model, 2, NULL, squares), 2) < 0 ||
        surebound_set_objective(model, SUREBOUND_MAXIMIZE, surebound_binary(model, "*", x, y)) < 0 ||
        surebound_set_option(options, "all", "1") < 0 || (result = surebound_solve(model, options)) == NULL) {
        fprintf(stderr, "%s\n", surebound_error());
        return 1;
    }

    if (surebound_status(result) == SUREBOUND_OPTIMAL) {
        printf("the maximum is in [%.17g, %.17g]\n", surebound_lower(result), surebound_upper(result));
    }
    for (int64_t index = 0; index < surebound_box_count(result); index++) {
        double lower[2], upper[2];
        surebound_box(result, (size_t)index, 2, lower, upper);
        printf("near x = %.3f, y = %.3f\n", lower[0], lower[1]);
    }

    surebound_result_free(result);
    surebound_options_free(options);
    surebound_model_free(model);
    return 0;
}
