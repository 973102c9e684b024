using System;
using System.Threading;
using Headband.Firmware;
using Headband.Hal;
using Headband.Hal.Esp32;
using Headband.Protocol;

namespace Headband.App;

/// <summary>Puts the firmware on the ESP32's adapters, and keeps it running.</summary>
internal static class Application
{
    // A crash that comes back at every boot must still leave time to read it, and to deploy a cure.
    private const int CrashPauseMilliseconds = 1000;

    public static void Run(BoardDescription board, ICapture capture, bool buffered)
    {
        BleRadio radio = CreateRadio();
        Ports ports = OpenPorts(board, capture, buffered, radio);
        FirmwareLoop loop = new(ports);
        StallSupervisor supervisor = new(loop, ports);
        new Thread(supervisor.Run).Start();
        new Thread(new Caretaker(loop, radio, ports.Power).Run).Start();

        // Compacts the buffers together now, because an allocation that fails for fragmentation is not tried again.
        int freeBytes = int.MaxValue & (int)nanoFramework.Runtime.Native.GC.Run(true);
        Console.WriteLine("Headband " + FirmwareVersion.Text + ": " + freeBytes.ToString() + " bytes of heap are free.");
        try
        {
            loop.Run();
        }
        catch (Exception crash)
        {
            Console.WriteLine("The loop crashed, so the board reboots: " + crash.ToString());
            Thread.Sleep(CrashPauseMilliseconds);
            supervisor.Reboot();
        }
    }

    private static BleRadio CreateRadio() => new(new GattProfile
    {
        ServiceUuid = Gatt.ServiceUuid,
        ControlUuid = Gatt.ControlUuid,
        DataUuid = Gatt.DataUuid,
        MaxPacketBytes = Packet.MaxBytes,
        Manufacturer = "The Headband project",
        Model = "Headband",
        FirmwareRevision = FirmwareVersion.Text,
    });

    private static Ports OpenPorts(BoardDescription board, ICapture capture, bool buffered, IRadio radio)
    {
        BoardClock clock = new();
        return new Ports
        {
            Capture = capture,
            CaptureIsBuffered = buffered,
            Clock = clock,
            Radio = radio,
            Serial = board.UartReceive == Pin.None
                ? null
                : new UartLink(board.UartTransmit, board.UartReceive, SerialFrame.BaudRate, clock),
            Storage = new FlashStorage(),
            Power = board.Button == Pin.None
                ? new ButtonlessPower(board.BatteryChannel)
                : new BoardPower(board.BatteryChannel, board.Button),
            Indicator = new StatusLed(board.Led, board.LedIsLitWhenLow),
            Entropy = new HardwareEntropy(),
            SeriesOhms = board.SeriesOhms,
            HasBatteryGauge = board.BatteryChannel != Pin.None,
        };
    }
}
