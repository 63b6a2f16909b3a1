/* select FILE ROWS COLUMNS METHOD K REFINE: selects from a file of raw doubles, in C order and then in Fortran order.
 * For each it prints three lines: the picks, the variance explained and the stop reason. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include <varsel.h>

static void print_selection(varsel_matrix rows, const varsel_options *options)
{
    int64_t picks[options->count];
    double explained[options->count];
    varsel_data data = {.size = sizeof data, .rows = &rows};
    varsel_selection selection = {
        .size = sizeof selection, .capacity = options->count, .indices = picks, .variance_explained = explained};
    if (varsel_select(&data, options, NULL, &selection, NULL) != VARSEL_OK) {
        fprintf(stderr, "%s\n", varsel_last_error());
        exit(EXIT_FAILURE);
    }

    for (int t = 0; t < selection.count; t++) {
        printf("%d ", (int)picks[t]);
    }
    printf("\n");
    for (int t = 0; t < selection.count; t++) {
        printf("%.17g ", explained[t]);
    }
    printf("\n%s\n", selection.stop_reason);
}

int main(int count, char **words)
{
    assert(count == 7);
    size_t m = atoi(words[2]), v = atoi(words[3]);
    varsel_options options = {
        .size = sizeof options, .method = words[4], .count = atoi(words[5]), .refine = atoi(words[6])};
    double *by_row = malloc(m * v * sizeof(double)), *by_column = malloc(m * v * sizeof(double));
    FILE *file = fopen(words[1], "rb");
    assert(by_row && by_column && file && fread(by_row, sizeof(double), m * v, file) == m * v);
    for (size_t cell = 0; cell < m * v; cell++) {
        by_column[cell / v + cell % v * m] = by_row[cell];
    }

    print_selection((varsel_matrix){by_row, m, v, 0, 0, VARSEL_DOUBLE}, &options);
    print_selection((varsel_matrix){by_column, m, v, 1, m, VARSEL_DOUBLE}, &options);
    return EXIT_SUCCESS;
}
