from statistics import NormalDist, StatisticsError, linear_regression, median_grouped

print(linear_regression([1, 2, 3], [2, 4, 7]), linear_regression([1, 2, 3], [2, 4, 7], proportional=True))
print(median_grouped([1, 2, 2, 3, 4, 4, 4, 4, 4, 5]), median_grouped([10, 30, 30, 50], 20))

scores = NormalDist(100, 15)
print(scores, scores.variance, scores.zscore(130), 2 * scores - 1, 1 - scores / 3, scores + NormalDist(0, 8))
print(NormalDist.from_samples([1, 2, 4]), scores == +scores, len({scores, -(-scores)}))
figures = [scores.pdf(90), scores.cdf(120), scores.overlap(NormalDist(110, 10)), scores.overlap(scores + 5)]
figures += scores.quantiles() + [scores.inv_cdf(p) for p in (1e-20, 0.01, 0.975)]
print([f"{figure:.12g}" for figure in figures])

for action in (lambda: NormalDist(0, -1), lambda: scores.inv_cdf(1), lambda: NormalDist(0, 0).cdf(0),
               lambda: linear_regression([1, 1], [1, 2]), lambda: median_grouped([])):
    try:
        action()
    except StatisticsError as error:
        print(error)
