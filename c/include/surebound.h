/* The C interface of surebound, a global optimizer whose answers are proved.
 *
 * A function that fails returns a negative number or NULL, and leaves the model as it was; surebound_error() then says
 * why. A NULL handle is such a failure. An expression that has failed makes each call that is given it fail in turn, and
 * keeps the first message, so it is enough to check the call that takes the whole expression.
 *
 * A double is that exact double. Pass -INFINITY or INFINITY for a bound or side that is absent.
 * Text is UTF-8. Each handle may be used by one thread at a time, but for surebound_interrupt.
 */
#ifndef SUREBOUND_H
#define SUREBOUND_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct surebound_model surebound_model;
typedef struct surebound_options surebound_options;
typedef struct surebound_result surebound_result;
/* An expression of one model, valid until that is freed. */
typedef int64_t surebound_expr;

enum { SUREBOUND_MINIMIZE = 0, SUREBOUND_MAXIMIZE = 1 };
enum {
    SUREBOUND_OPTIMAL = 0,
    SUREBOUND_INFEASIBLE = 1,
    SUREBOUND_UNBOUNDED = 2,
    SUREBOUND_LIMIT = 3,
    SUREBOUND_UNRESOLVED = 4
};

const char *surebound_version(void);
/* Why the last call that failed on this thread did so. It is valid until another fails there. */
const char *surebound_error(void);

/* ---- Models ---- */

surebound_model *surebound_model_new(void);
/* Reads an MPS, LP, .nl or .mod file, gzipped or not. */
surebound_model *surebound_model_read(const char *path);
void surebound_model_free(surebound_model *model);
int64_t surebound_variable_count(const surebound_model *model);

/* Adds a variable after the others. With no name, it is called x0, x1 and so on. */
surebound_expr surebound_add_variable(surebound_model *model, const char *name, double lower, double upper,
                                      int is_integer);
/* The variable at this place, from 0. */
surebound_expr surebound_variable(surebound_model *model, size_t index);
surebound_expr surebound_number(surebound_model *model, double value);
/* The exact value of a decimal or a fraction, such as "0.1" or "1/3". */
surebound_expr surebound_decimal(surebound_model *model, const char *text);
/* The sum of weights[k] * terms[k]. With no weights, each is 1. */
surebound_expr surebound_sum(surebound_model *model, size_t count, const double *weights, const surebound_expr *terms);
/* One of: - abs sqrt exp log log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceil */
surebound_expr surebound_unary(surebound_model *model, const char *function, surebound_expr argument);
/* One of: + - * / ^ min max atan2 hypot */
surebound_expr surebound_binary(surebound_model *model, const char *function, surebound_expr left,
                                surebound_expr right);

/* Adds lower <= body <= upper, and returns 0. The name may be NULL. */
int surebound_add_constraint(surebound_model *model, const char *name, double lower, surebound_expr body, double upper);
int surebound_set_objective(surebound_model *model, int sense, surebound_expr objective);

/* ---- Options ---- */

surebound_options *surebound_options_new(void);
void surebound_options_free(surebound_options *options);
/* Sets an option from its text, and returns 0.
 *   numbers:  threads time_limit node_limit gap_rel gap_abs tolerance equality_tolerance all_limit root_limit
 *   0 or 1:   exact all heuristics presolve explain nearby deterministic log
 *   a path:   certificate
 * They mean what the flags of the command do. `log` writes the log to standard error. */
int surebound_set_option(surebound_options *options, const char *key, const char *value);
/* Stops the solve that is running with these options, or else the next. Any thread may call it. */
void surebound_interrupt(const surebound_options *options);

/* ---- Results ---- */

/* Encloses the optimum. The options may be NULL. */
surebound_result *surebound_solve(const surebound_model *model, const surebound_options *options);
/* Encloses every root of the model's constraints. The result has boxes and JSON, and no status, bounds or point. */
surebound_result *surebound_roots(const surebound_model *model, const surebound_options *options);
void surebound_result_free(surebound_result *result);

int surebound_status(const surebound_result *result);
/* lower <= optimum <= upper, whatever the status and the sense. They are NaN on failure. */
double surebound_lower(const surebound_result *result);
double surebound_upper(const surebound_result *result);
/* A feasible point lies between lower[k] and upper[k], as does values[k]. Each array is NULL or has `count` entries, one
 * for each variable. Returns 1, or 0 if there is no point. */
int surebound_point(const surebound_result *result, size_t count, double *values, double *lower, double *upper);
/* How many boxes there are: of roots, or of minimizers under the option `all`. */
int64_t surebound_box_count(const surebound_result *result);
/* Writes one box. Returns 1 if it holds exactly one root, or a proved point for a minimizer, and otherwise 0. */
int surebound_box(const surebound_result *result, size_t index, size_t count, double *lower, double *upper);
/* 1 if each box of roots holds exactly one, or if the list of minimizers is complete. */
int surebound_is_complete(const surebound_result *result);
/* The whole result, as `--json` prints it. It is valid until the result is freed. */
const char *surebound_json(const surebound_result *result);

#ifdef __cplusplus
}
#endif

#endif
