using MathNet.Numerics.Distributions;

namespace Headband.Lab.Evaluating.Sleep;

/// <summary>
/// A hidden Markov model of two states, whose log-emission is minus half the squared distance to the state's mean. A null
/// observation is a missing one: time passes, and both states explain it equally.
/// </summary>
internal sealed class Hmm(double[] start, double[,] transition, double[][] means)
{
    public const int States = 2;

    private const int MostSteps = 200;

    /// <summary>Fitting stops when a step gains less log-likelihood than this for each observation.</summary>
    private const double Settled = 1e-6;

    /// <summary>Keeps every probability above zero, from which Baum-Welch could not return.</summary>
    private const double Floor = 1e-12;

    public double[,] Transition => transition;

    public double[][] Means => means;

    /// <summary>
    /// Random probabilities, and two observations as the means. As in k-means++, the second is drawn by its squared distance
    /// from the first: most of a night is sleep, and two means inside it would split only that.
    /// </summary>
    public static Hmm Draw(double[]?[] x, Random random)
    {
        double[][] seen = [.. x.OfType<double[]>()];
        double[] first = seen[random.Next(seen.Length)];
        double[] second =
            seen[Categorical.Sample(random, Array.ConvertAll(seen, other => Floor + SquaredDistance(first, other)))];
        (double p, double q, double r) = (random.NextDouble(), random.NextDouble(), random.NextDouble());
        return new Hmm([p, 1 - p], new[,] { { 1 - q, q }, { r, 1 - r } }, [first, second]);
    }

    /// <summary>Baum-Welch, from this model to the nearest peak of the likelihood.</summary>
    public (Hmm Model, double LogLikelihood) Fit(double[]?[] x)
    {
        (Hmm model, double before) = (this, double.NegativeInfinity);
        for (int step = 1; ; step++)
        {
            (Hmm next, double likelihood) = model.Improve(x);
            if (likelihood - before < Settled * x.Length || step == MostSteps)
                return (model, likelihood);
            (model, before) = (next, likelihood);
        }
    }

    /// <summary>One step of Baum-Welch: the next model, and the log-likelihood of this one.</summary>
    public (Hmm Next, double LogLikelihood) Improve(double[]?[] x)
    {
        // Each step is scaled to sum to 1, and each emission by the larger of the two, so that nothing underflows.
        double[,] emission = LogEmissions(x), forward = new double[x.Length, States];
        double[] scale = new double[x.Length];
        double likelihood = 0;
        for (int t = 0; t < x.Length; t++)
        {
            double most = Math.Max(emission[t, 0], emission[t, 1]);
            for (int s = 0; s < States; s++)
            {
                double prior =
                    t == 0 ? start[s] : (forward[t - 1, 0] * transition[0, s]) + (forward[t - 1, 1] * transition[1, s]);
                emission[t, s] = Math.Exp(emission[t, s] - most);
                scale[t] += forward[t, s] = prior * emission[t, s];
            }

            (forward[t, 0], forward[t, 1]) = (forward[t, 0] / scale[t], forward[t, 1] / scale[t]);
            likelihood += most + Math.Log(scale[t]);
        }

        // Going back, the forward probabilities become the posterior ones.
        double[,] moves = new double[States, States];
        Span<double> backward = [1, 1], ahead = [0, 0];
        for (int t = x.Length - 2; t >= 0; t--)
        {
            for (int s = 0; s < States; s++)
                ahead[s] = emission[t + 1, s] * backward[s] / scale[t + 1];
            for (int from = 0; from < States; from++)
            {
                for (int to = 0; to < States; to++)
                    moves[from, to] += forward[t, from] * transition[from, to] * ahead[to];
                backward[from] = (transition[from, 0] * ahead[0]) + (transition[from, 1] * ahead[1]);
                forward[t, from] *= backward[from];
            }
        }

        return (Reestimate(x, forward, moves), likelihood);
    }

    /// <summary>Viterbi: the likeliest sequence of states.</summary>
    public int[] Decode(double[]?[] x)
    {
        double[,] score = LogEmissions(x);
        double Via(int t, int from, int to) => score[t, from] + Math.Log(transition[from, to]);
        for (int t = 0; t < x.Length; t++)
        {
            for (int s = 0; s < States; s++)
                score[t, s] += t == 0 ? Math.Log(start[s]) : Math.Max(Via(t - 1, 0, s), Via(t - 1, 1, s));
        }

        int[] path = new int[x.Length];
        path[^1] = score[x.Length - 1, 1] > score[x.Length - 1, 0] ? 1 : 0;
        for (int t = x.Length - 2; t >= 0; t--)
            path[t] = Via(t, 1, path[t + 1]) > Via(t, 0, path[t + 1]) ? 1 : 0;
        return path;
    }

    private static double SquaredDistance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return sum;
    }

    private static double Share(double part, double other) => (part + Floor) / (part + other + (2 * Floor));

    private Hmm Reestimate(double[]?[] x, double[,] posterior, double[,] moves)
    {
        double[] Mean(int s)
        {
            // A state that explains nothing stays where it is.
            double[] sum = Array.ConvertAll(means[s], value => Floor * value);
            double weight = Floor;
            for (int t = 0; t < x.Length; t++)
            {
                if (x[t] is not { } seen)
                    continue;
                weight += posterior[t, s];
                for (int i = 0; i < sum.Length; i++)
                    sum[i] += posterior[t, s] * seen[i];
            }

            return Array.ConvertAll(sum, value => value / weight);
        }

        double first = Share(posterior[0, 0], posterior[0, 1]);
        double leave0 = Share(moves[0, 1], moves[0, 0]), leave1 = Share(moves[1, 0], moves[1, 1]);
        return new Hmm([first, 1 - first], new[,] { { 1 - leave0, leave0 }, { leave1, 1 - leave1 } }, [Mean(0), Mean(1)]);
    }

    private double[,] LogEmissions(double[]?[] x)
    {
        double[,] logs = new double[x.Length, States];
        for (int t = 0; t < x.Length; t++)
        {
            for (int s = 0; s < States && x[t] is { } seen; s++)
                logs[t, s] = -SquaredDistance(seen, means[s]) / 2;
        }

        return logs;
    }
}
