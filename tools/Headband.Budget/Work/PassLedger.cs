using Headband.Firmware;
using Headband.Hal;

namespace Headband.Budget;

/// <summary>
/// Books the <see cref="Meter"/>'s counts pass by pass. The work is every pass that does something, and the radio's handlers.
/// Passes that find nothing to do only fill the time that is left, and are no work.
/// </summary>
internal sealed class PassLedger
{
    private readonly MethodCount[] _methods = [.. Meter.Methods];
    private readonly int[] _stageOf;
    private readonly int _loop;
    private readonly long[] _operations;
    private readonly long[] _allocations;
    private readonly long[] _worstByStage = new long[Stages.InOrder.Count];
    private readonly List<(int Method, long Operations)> _pass = [];
    private (int Method, long Operations)[] _worst = [];
    private long _worstOperations;
    private long _worstConversion;
    private long _idlePasses;
    private long _idleOperations;

    /// <summary>The portable assemblies must have been loaded.</summary>
    public PassLedger()
    {
        _stageOf = [.. _methods.Select(method => Stages.InOrder.Index().First(stage => stage.Item == Stages.Of(method)).Index)];
        _loop = Find(nameof(FirmwareLoop), nameof(FirmwareLoop.Run));
        _operations = new long[_methods.Length];
        _allocations = new long[_methods.Length];
    }

    // Besides the radio's handlers, which are always work.
    private enum Keep
    {
        Nothing,
        Allocations,
        All,
    }

    /// <summary>Books what the meter shows as one pass, which began after so many conversions, and resets the meter.</summary>
    public void BookPass(bool worked, long conversion)
    {
        long operations = CostModel.LoopAroundCall + Meter.Operations;
        if (!worked)
        {
            _idlePasses++;
            _idleOperations += operations;
            Book(Keep.Allocations, null);
            return;
        }

        _operations[_loop] += CostModel.LoopAroundCall;
        _pass.Add((_loop, CostModel.LoopAroundCall));
        Book(Keep.All, _pass);
        ClosePass(conversion);
    }

    /// <summary>Books what ran between passes, and resets the meter. All but the radio's handlers is the client's.</summary>
    public void BookHandlers() => Book(Keep.Nothing, null);

    public (MethodCount[] Methods, PassCost Worst, Dictionary<string, long> WorstByStage, double IdlePass) Close(string signal)
    {
        IEnumerable<MethodCount> all =
            _methods.Select((method, i) => method with { Operations = _operations[i], Allocations = _allocations[i] });
        IEnumerable<MethodCount> worst = _worst.Select(entry => _methods[entry.Method] with { Operations = entry.Operations });
        return (
            Merge(all),
            new PassCost(signal, (double)_worstConversion / Ads1299.RateHz, Merge(worst)),
            Stages.InOrder.Zip(_worstByStage).ToDictionary(),
            (double)_idleOperations / Math.Max(1, _idlePasses));
    }

    // Overloads share a line.
    private static MethodCount[] Merge(IEnumerable<MethodCount> methods) =>
    [
        .. methods.Where(method => method.Operations + method.Allocations > 0)
            .GroupBy(method => method with { Operations = 0, Allocations = 0 })
            .Select(same => same.Key with
            {
                Operations = same.Sum(one => one.Operations),
                Allocations = same.Sum(one => one.Allocations),
            })
            .OrderByDescending(method => method.Operations),
    ];

    private int Find(string type, string name) =>
        _methods.Index().First(each => each.Item.Type == type && each.Item.Method == name).Index;

    private void Book(Keep keep, List<(int, long)>? burden)
    {
        if (Meter.Operations == 0)
            return;

        ReadOnlySpan<long> counters = Meter.Counters;
        for (int method = 0; counters[method..].IndexOfAnyExcept(0) is >= 0 and int skipped; method++)
        {
            method += skipped;
            bool isWork = keep == Keep.All || _methods[method] is { Type: nameof(RadioInbox), Method: ['O', 'n', ..] };
            if (isWork)
            {
                _operations[method] += counters[method];
                burden?.Add((method, counters[method]));
            }

            if (isWork || keep == Keep.Allocations)
                _allocations[method] += Meter.AllocationCounters[method];
        }

        Meter.Reset();
    }

    private void ClosePass(long conversion)
    {
        Span<long> byStage = stackalloc long[_worstByStage.Length];
        long total = 0;
        foreach ((int method, long operations) in _pass)
        {
            byStage[_stageOf[method]] += operations;
            total += operations;
        }

        for (int stage = 0; stage < byStage.Length; stage++)
            _worstByStage[stage] = Math.Max(_worstByStage[stage], byStage[stage]);
        if (total > _worstOperations)
            (_worst, _worstOperations, _worstConversion) = ([.. _pass], total, conversion);
        _pass.Clear();
    }
}
