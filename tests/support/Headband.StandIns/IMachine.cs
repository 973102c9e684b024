namespace Headband.StandIns;

/// <summary>What lies under the libraries: the ESP32's peripherals and the runtime's native code.</summary>
internal interface IMachine
{
    string TargetName { get; }

    int FreeHeapBytes { get; }

    bool IsS3 { get; }

    long Microseconds();

    void PullUp(int pin);

    void Drive(int pin, bool high);

    bool Sense(int pin);

    int ReadAdc(int channel);

    long CountFallingEdges(int pin, int filterNanoseconds);

    /// <summary>The microsecond timer at that count.</summary>
    long EdgesCountedAt { get; }

    /// <summary>One SPI transfer on the pins that <see cref="Libraries.PinOf"/> gives. The answer replaces the bytes.</summary>
    void Exchange(int chipSelectPin, int mode, int clockHz, byte[] bytes);

    void OpenUart(int transmitPin, int receivePin, int baudRate, int bufferBytes);

    int UartBytesWaiting();

    /// <summary>Parks the thread until all the bytes have come.</summary>
    void ReadUart(byte[] buffer, int offset, int count);

    /// <summary>Parks the thread if the bytes do not fit the FIFO.</summary>
    void WriteUart(byte[] buffer, int offset, int count);

    byte[]? ReadFile(string path);

    void WriteFile(string path, byte[] bytes);

    void WakeOn(long pinMask, int level);

    void WakeAfter(long ticks);

    void DeepSleep();

    void Reboot();

    /// <summary>Reports a call that the real library would take without a word, and that would do harm.</summary>
    void Complain(string misuse);
}
