/* Calls every function of the header, with good input and bad. The argument is the path of instances/small.lp. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "surebound.h"

#define FAILS(call, cause) assert((call) && strstr(surebound_error(), cause))

static void a_file_is_solved_exactly(const char *path) {
    surebound_model *model = surebound_model_read(path);
    surebound_options *options = surebound_options_new();
    assert(surebound_variable_count(model) == 2 && surebound_set_option(options, "exact", "1") == 0);

    surebound_interrupt(options);
    surebound_result *result = surebound_solve(model, options);
    assert(surebound_status(result) == SUREBOUND_LIMIT && strstr(surebound_json(result), "\"limit\":\"interrupt\""));
    surebound_result_free(result);

    result = surebound_solve(model, options);
    double values[2], upper[2];
    assert(surebound_status(result) == SUREBOUND_OPTIMAL && strstr(surebound_json(result), "\"exact\":\"26/3\""));
    assert(surebound_lower(result) < 8.6667 && surebound_upper(result) > 8.6666);
    assert(surebound_point(result, 2, values, NULL, upper) == 1 && values[1] == 2 && upper[0] >= values[0]);
    FAILS(surebound_point(result, 1, values, NULL, NULL) < 0, "2 variables");
    surebound_result_free(result);

    assert(surebound_add_constraint(model, NULL, 9, surebound_variable(model, 1), INFINITY) == 0);
    result = surebound_solve(model, NULL);
    assert(surebound_status(result) == SUREBOUND_INFEASIBLE && surebound_point(result, 2, values, NULL, NULL) == 0);
    surebound_result_free(result);
    surebound_options_free(options);
    surebound_model_free(model);
}

static void roots_are_isolated(void) {
    surebound_model *model = surebound_model_new();
    surebound_expr x = surebound_add_variable(model, NULL, 0, 3, 0);
    surebound_expr terms[] = {surebound_unary(model, "sin", x), surebound_decimal(model, "0.1")};
    double weights[] = {1, -5}, lower, upper;
    assert(surebound_add_constraint(model, "half", 0, surebound_sum(model, 2, weights, terms), 0) == 0);

    surebound_result *result = surebound_roots(model, NULL);
    assert(surebound_box_count(result) == 2 && surebound_is_complete(result) == 1);
    assert(surebound_box(result, 0, 1, &lower, &upper) == 1 && lower > 0.5235987755 && upper < 0.5235987756);
    FAILS(surebound_box(result, 2, 1, &lower, &upper) < 0, "no box 2");
    FAILS(surebound_status(result) < 0, "only boxes");
    surebound_result_free(result);
    surebound_model_free(model);
}

static void bad_input_is_named(void) {
    surebound_model *model = surebound_model_new();
    surebound_options *options = surebound_options_new();
    surebound_expr x = surebound_add_variable(model, "x", 0, 1, 1);
    FAILS(surebound_add_variable(model, "x", 0, 1, 0) < 0, "already");
    FAILS(surebound_add_variable(model, "y", NAN, 1, 0) < 0, "NaN");
    FAILS(surebound_set_objective(model, 0, surebound_binary(model, "+", x, surebound_unary(model, "erf", x))) < 0, "erf");
    FAILS(surebound_set_objective(model, 0, surebound_number(model, INFINITY)) < 0, "infinite");
    FAILS(surebound_set_objective(model, 0, 999) < 0, "no expression");
    FAILS(surebound_set_objective(model, 7, x) < 0, "sense");
    FAILS(surebound_sum(model, 1, NULL, NULL) < 0, "NULL");
    FAILS(surebound_decimal(model, "1/0") < 0, "1/0");
    FAILS(surebound_set_option(options, "speed", "1") < 0, "no such option");
    FAILS(surebound_set_option(options, "time_limit", "-1") < 0, "at least 0");
    FAILS(surebound_model_read("absent.lp") == NULL, "absent.lp");
    FAILS(surebound_solve(NULL, options) == NULL, "NULL");
    FAILS(isnan(surebound_lower(NULL)), "NULL");
    surebound_result_free(NULL);
    surebound_options_free(options);
    surebound_model_free(model);
}

int main(int count, char **arguments) {
    assert(count == 2 && strchr(surebound_version(), '.'));
    a_file_is_solved_exactly(arguments[1]);
    roots_are_isolated();
    bad_input_is_named();
    return 0;
}
