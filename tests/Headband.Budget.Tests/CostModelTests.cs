using System.Reflection;
using Headband.Specimens;

namespace Headband.Budget.Tests;

/// <summary>Holds the weights to what was measured on nanoCLR.</summary>
public class CostModelTests
{
    private const int Return = 1;

    private static readonly CountingSandbox Sandbox = new();

    // No statement may count for less than an earlier timing of it by the clock.
    [Theory]
    [InlineData(nameof(Statements.IntAdd), 4.3, 4)]
    [InlineData(nameof(Statements.LongMultiply), 4.6, 4)]
    [InlineData(nameof(Statements.FloatAdd), 4.6, 4)]
    [InlineData(nameof(Statements.IntToLong), 4.3, 4)]
    [InlineData(nameof(Statements.LongToInt), 3.8, 4)]
    [InlineData(nameof(Statements.FixedPointMultiply), 12.0, 10)]
    [InlineData(nameof(Statements.ArrayLoad), 5.8, 5)]
    [InlineData(nameof(Statements.ArrayStore), 6.8, 5)]
    [InlineData(nameof(Statements.ReferenceStore), 19.9)]
    [InlineData(nameof(Statements.Unpack), 25.2)]
    [InlineData(nameof(Statements.FieldLoad), 6.3, 5)]
    [InlineData(nameof(Statements.FieldStore), 6.3, 5)]
    [InlineData(nameof(Statements.FieldArrayLoad), 9.9, 8)]
    [InlineData(nameof(Statements.StaticCall), 14.7, 14)]
    [InlineData(nameof(Statements.InstanceCall), 15.4, 16)]
    [InlineData(nameof(Statements.InterfaceCall), 23.4, 21)]
    [InlineData(nameof(Statements.DelegateCall), 11.6)]
    [InlineData(nameof(Statements.Getter), 18.3, 18)]
    [InlineData(nameof(Statements.StructField), 28.1, 32)]
    [InlineData(nameof(Statements.StructCopy), 24.5, 29)]
    [InlineData(nameof(Statements.NewObject), 33.5, 18)]
    [InlineData(nameof(Statements.NewArray), 11.3, 18)]
    [InlineData(nameof(Statements.ArrayCopy), 25.5, 25)]
    [InlineData(nameof(Statements.ShortArrayCopy), 39.4)]
    [InlineData(nameof(Statements.TryFinally), 64.8, 41 + 2 * 4)]
    [InlineData(nameof(Statements.Lock), 108.7, 85)]
    public void A_statement_costs_what_was_measured(string statement, double measured, int timed = 0) =>
        Assert.InRange(
            Count(statement).Operations - Return,
            Math.Max(timed, Math.Floor(0.97 * measured)),
            Math.Ceiling(1.05 * Math.Max(timed, measured)));

    [Fact]
    public void A_pass_of_a_loop_is_rounded_by_less_than_one_operation()
    {
        const double measured = 8.3;
        long hundred = Count(nameof(Statements.Loop), 100).Operations - Count(nameof(Statements.Loop), 0).Operations;

        Assert.InRange(hundred / 100.0, measured - 1, measured + 1);
    }

    [Theory]
    [InlineData(nameof(Kernels.RingAndMovingSum), 101)]
    [InlineData(nameof(Kernels.Accumulate), 379)]
    [InlineData(nameof(Kernels.Correct), 781)]
    [InlineData(nameof(Kernels.Covariance), 1309)]
    [InlineData(nameof(Kernels.Biquads), 903)]
    [InlineData(nameof(Kernels.BiquadBlock), 3714)]
    public void A_kernel_costs_what_was_measured_to_within_five_percent(string kernel, int measured) =>
        Assert.InRange(Count(kernel).Operations, 0.95 * measured, 1.05 * measured);

    [Theory]
    [InlineData(nameof(Statements.NewObject), 1)]
    [InlineData(nameof(Statements.NewArray), 1)]
    [InlineData(nameof(Statements.Boxing), 1)]
    [InlineData(nameof(Statements.Literal), 1)]
    [InlineData(nameof(Statements.LibraryResult), 1)]
    [InlineData(nameof(Statements.StructCopy), 1)]
    [InlineData(nameof(Statements.StructLocal), 1)]
    [InlineData(nameof(Statements.ArrayCopy), 0)]
    [InlineData(nameof(Statements.InterfaceCall), 0)]
    public void Allocations_are_those_of_the_device(string statement, int allocations) =>
        Assert.Equal(allocations, Count(statement).Allocations);

    [Fact]
    public void What_an_exception_skips_is_not_charged()
    {
        const int entry = 1, call = 12, callee = 10, handler = 31, exit = 1;

        Assert.Equal(entry + call + callee + handler + exit + Return, Count(nameof(Statements.Caught)).Operations);
    }

    private static (long Operations, long Allocations) Count(string name, int number = 0) =>
        Sandbox.Run((name, number), static ((string Name, int Number) call) =>
        {
            MethodInfo method = typeof(Statements).GetMethod(call.Name) ?? typeof(Kernels).GetMethod(call.Name)!;
            object?[] arguments = [.. method.GetParameters().Select(parameter => Argument(parameter.ParameterType, call.Number))];
            Meter.Reset();
            method.Invoke(null, arguments);
            return (Meter.Operations, Meter.Allocations);
        });

    private static object? Argument(Type type, int number) =>
        type == typeof(int) ? number
        : type == typeof(Biquad[]) ? Enumerable.Repeat(new Biquad(), 8).ToArray()
        : type.IsArray ? Array.CreateInstanceFromArrayType(type, 64)
        : type == typeof(IPort) ? new Holder()
        : type == typeof(Handler) ? new Handler(new Holder().Handle)
        : type == typeof(string) ? null
        : Activator.CreateInstance(type);
}
