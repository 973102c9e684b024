using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using MethodBody = Mono.Cecil.Cil.MethodBody;

namespace Headband.Dsp.Tests;

/// <summary>
/// nanoCLR ignores <c>checked</c>, so these run a copy of the assembly in which every add, subtract, multiply, left shift and
/// narrowing to an int throws on overflow.
/// </summary>
public class OverflowTests
{
    private static readonly Assembly Checked = LoadChecked();

    private delegate int ProcessCall(byte[] frame, int offset);

    public static TheoryData<int, int> Cases => new() { { 24, 1 }, { 24, 2 }, { 24, 3 }, { 6, 4 }, { 1, 5 }, { 1, 6 }, { 1, 7 } };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Full_scale_input_overflows_nothing(int gain, int seed)
    {
        dynamic options = Activator.CreateInstance(Checked.GetType(typeof(CleanerOptions).FullName!)!)!;
        options.Gain = gain;
        options.DelayFrames = CleanerOptions.MinDelayFrames + (seed * 5);
        dynamic cleaner = Activator.CreateInstance(Checked.GetType(typeof(BlinkCleaner).FullName!)!, options)!;
        var process = (ProcessCall)Delegate.CreateDelegate(typeof(ProcessCall), cleaner, nameof(BlinkCleaner.Process));
        var random = new Random(seed);
        int corrected = 0;

        // Calm stretches with blinks of any size keep the cleaner learning and correcting, so that the extremes meet every state.
        for (int stretch = 0; stretch < 500; stretch++)
        {
            Func<int, int, int> signal = stretch % 2 == 0 ? Blinking(random, gain) : Extreme(random);
            for (int i = 0, length = stretch % 2 == 0 ? random.Next(200, 1500) : random.Next(1, 200); i < length; i++)
            {
                if (random.Next(400) == 0)
                {
                    cleaner.Skip();
                }
                else if (((FrameTraits)process(Codes.Pack(Enumerable.Range(0, 8).Select(c => signal(i, c))),
                    0)).HasFlag(FrameTraits.Corrected))
                {
                    corrected++;
                }

                Assert.InRange((int)cleaner.Amount, short.MinValue, short.MaxValue);
            }

            Assert.All((int[])cleaner.Pattern, value => Assert.InRange(value, short.MinValue, short.MaxValue));
        }

        Assert.InRange(corrected, 5000, int.MaxValue);
    }

    [Fact]
    public void The_checked_copy_catches_a_planted_overflow()
    {
        Type type = Checked.GetType(typeof(AdaptiveThreshold).FullName!)!;

        var thrown = Assert.Throws<TargetInvocationException>(() =>
            type.GetMethod(nameof(AdaptiveThreshold.ObserveBlink))!.Invoke(Activator.CreateInstance(type), [1 << 28]));

        Assert.IsType<OverflowException>(thrown.InnerException);
    }

    private static Func<int, int, int> Blinking(Random random, int gain)
    {
        double size = 60 * Math.Pow(25, random.NextDouble());
        double noise = 2 * Math.Pow(40, random.NextDouble());
        double drift = Math.Pow(3000, random.NextDouble());
        int period = random.Next(60, 300);
        double[] pattern = [1, 0.6 + random.NextDouble(), .. Enumerable.Range(0, 6).Select(_ => 6 * (random.NextDouble() - 0.5))];
        return (i, c) => Codes.Of(
            (size * pattern[c] * Scene.Eyelid(i % period / 250.0)) + (noise * (random.NextDouble() - 0.5)) + (drift * i / 250),
                gain);
    }

    private static Func<int, int, int> Extreme(Random random)
    {
        int period = random.Next(1, 40);
        int channels = random.Next(2) == 0 ? 0xFF : random.Next(256);
        int flipped = random.Next(2) == 0 ? 0 : random.Next(256);
        int size = random.Next(2) == 0 ? Codes.Top : Codes.Top - 200_000;
        bool square = random.Next(3) != 0;
        return (i, c) => (channels >> c & 1) == 0 ? random.Next(100)
            : !square ? random.Next(-size, size)
            : ((i / period) + (flipped >> c)) % 2 == 0 ? size - random.Next(100) : ~size + random.Next(100);
    }

    private static Assembly LoadChecked()
    {
        using var module = ModuleDefinition.ReadModule(typeof(BlinkCleaner).Assembly.Location);
        foreach (MethodBody body in module.GetTypes().SelectMany(type => type.Methods).Where(method =>
            method.HasBody).Select(method => method.Body))
        {
            foreach (Instruction instruction in body.Instructions)
            {
                // A left shift by a constant is a multiplication.
                if (instruction.OpCode == OpCodes.Shl && Constant(instruction.Previous) is int bits)
                {
                    (instruction.Previous.OpCode, instruction.Previous.Operand) = (OpCodes.Ldc_I4, 1 << bits);
                    instruction.OpCode = OpCodes.Mul;
                }

                instruction.OpCode = instruction.OpCode.Code switch
                {
                    Code.Add => OpCodes.Add_Ovf,
                    Code.Sub => OpCodes.Sub_Ovf,
                    Code.Mul => OpCodes.Mul_Ovf,
                    Code.Conv_I4 => OpCodes.Conv_Ovf_I4,
                    _ => instruction.OpCode,
                };
            }

            Mono.Cecil.Rocks.MethodBodyRocks.SimplifyMacros(body);
        }

        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return new AssemblyLoadContext("checked").LoadFromStream(image);
    }

    private static int? Constant(Instruction instruction) => instruction.OpCode.Code switch
    {
        >= Code.Ldc_I4_0 and <= Code.Ldc_I4_8 => instruction.OpCode.Code - Code.Ldc_I4_0,
        Code.Ldc_I4_S => (sbyte)instruction.Operand,
        _ => null,
    };
}
