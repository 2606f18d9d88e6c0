/* A workshop makes tables and chairs from wood and labour. Find the most
 * profitable plan, read the prices of both resources, then buy more wood. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <pariss.h>

static void check(pariss_error error) {
    if (error != PARISS_OK) {
        fprintf(stderr, "pariss: %s\n", pariss_last_error());
        exit(EXIT_FAILURE);
    }
}

static void solve_and_print(pariss_model model) {
    pariss_result result;
    pariss_status status;
    check(pariss_solve(model, 0, &result));
    check(pariss_result_status(result, &status));
    if (status == PARISS_OPTIMAL) {
        double profit, x[2], duals[2];
        check(pariss_result_number(result, "fun", &profit));
        check(pariss_result_vector(result, "x", x, 2));
        check(pariss_result_vector(result, "duals", duals, 2));
        printf("%g tables and %g chairs earn %g; wood is worth %g and labour %g\n",
               x[0], x[1], profit, duals[0], duals[1]);
    } else {
        char message[200];
        check(pariss_result_message(result, message, sizeof message));
        puts(message);
    }
    pariss_free(result);
}

int main(void) {
    /* A table takes 4 of wood and 2 of labour, and a chair 1 of each. */
    const int32_t start[] = {0, 2, 4}, index[] = {0, 1, 0, 1};
    const double value[] = {4, 2, 1, 1}, profit[] = {50, 20};
    const double least[] = {-INFINITY, -INFINITY}, stock[] = {100, 70};

    pariss_model model;
    check(pariss_model_new(2, 2, start, index, value, profit, NULL, NULL, least, stock, 1, 0, &model));
    solve_and_print(model);

    const int32_t wood = 0;
    const double more = 120;
    check(pariss_set_row_bounds(model, 1, &wood, NULL, &more));
    solve_and_print(model); /* starts from the last basis */

    pariss_free(model);
    return EXIT_SUCCESS;
}
