// Binds NativeRing.cs to frame_ring.h and the ESP-IDF. It replaces the generated stub of the same name.

#include "Headband_Ring.h"
#include "Headband_Ring_Headband_Ring_NativeRing.h"
#include "frame_ring.h"

#include <driver/gpio.h>
#include <driver/spi_master.h>
#include <freertos/FreeRTOS.h>
#include <freertos/semphr.h>
#include <freertos/task.h>
#include <initializer_list>

using namespace Headband_Ring::Headband_Ring;

static constexpr int ReaderPriority = 15; // above the runtime's 5, below the radio's
static constexpr int ReaderStackBytes = 3072;
static const uint8_t ReadData[FRAME_RING_FRAME_BYTES] = {0x12};

static frame_ring ring;
static spi_device_handle_t spi;
static SemaphoreHandle_t bus; // guards spi, frameBytes and the reader's side of the ring
static TaskHandle_t reader;
static gpio_num_t dataReady;
static int frameBytes;

static bool Exchange(const uint8_t *write, uint8_t *read, int length)
{
    spi_transaction_t transaction = {};
    transaction.length = 8 * length;
    transaction.tx_buffer = write;
    transaction.rx_buffer = read;
    return spi_device_polling_transmit(spi, &transaction) == ESP_OK;
}

static void OnDataReady(void *)
{
    BaseType_t woken = pdFALSE;
    frame_ring_pulse(&ring);
    vTaskNotifyGiveFromISR(reader, &woken);
    portYIELD_FROM_ISR(woken);
}

static void Read(void *)
{
    for (;;)
    {
        ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
        xSemaphoreTake(bus, portMAX_DELAY);
        frame_ring_fetch(&ring, [](uint8_t *bytes) { return frameBytes > 0 && Exchange(ReadData, bytes, frameBytes); });
        xSemaphoreGive(bus);
    }
}

void NativeRing::Open(int clock, int mosi, int miso, int select, int ready, int hz, HRESULT &hr)
{
    // Deploying restarts only the runtime: the bus and the task live on, but the interrupt service is installed anew.
    if (reader == nullptr)
    {
        spi_bus_config_t wires = {};
        wires.sclk_io_num = clock;
        wires.mosi_io_num = mosi;
        wires.miso_io_num = miso;
        wires.quadwp_io_num = wires.quadhd_io_num = -1;
        spi_device_interface_config_t device = {};
        device.mode = 1;
        device.clock_speed_hz = hz;
        device.spics_io_num = select;
        device.cs_ena_posttrans = 4;
        device.queue_size = 1;

        // A frame fits the controller's own buffer, and without DMA an array may lie anywhere.
        if (spi_bus_initialize(SPI2_HOST, &wires, SPI_DMA_DISABLED) != ESP_OK ||
            spi_bus_add_device(SPI2_HOST, &device, &spi) != ESP_OK || (bus = xSemaphoreCreateMutex()) == nullptr ||
            xTaskCreatePinnedToCore(Read, "ring", ReaderStackBytes, nullptr, ReaderPriority, &reader, xPortGetCoreID()) != pdPASS)
        {
            hr = CLR_E_FAIL;
            return;
        }
    }

    Restart(0, hr);
    for (int pin : {clock, mosi, miso, select, ready})
        CPU_GPIO_ReservePin(pin, true);
    dataReady = (gpio_num_t)ready;
    HAL_AddSoftRebootHandler([] { gpio_isr_handler_remove(dataReady); });
    if (gpio_set_direction(dataReady, GPIO_MODE_INPUT) != ESP_OK || gpio_set_intr_type(dataReady, GPIO_INTR_NEGEDGE) != ESP_OK ||
        gpio_isr_handler_add(dataReady, OnDataReady, nullptr) != ESP_OK)
        hr = CLR_E_FAIL;
}

void NativeRing::Transfer(CLR_RT_TypedArray_UINT8 write, CLR_RT_TypedArray_UINT8 read, int length, HRESULT &hr)
{
    bool fits = length > 0 && length <= (int)write.GetSize() && length <= (int)read.GetSize();
    xSemaphoreTake(bus, portMAX_DELAY);
    hr = fits && Exchange(write.GetBuffer(), read.GetBuffer(), length) ? S_OK : CLR_E_INVALID_PARAMETER;
    xSemaphoreGive(bus);
}

void NativeRing::Restart(int length, HRESULT &hr)
{
    hr = length <= FRAME_RING_FRAME_BYTES ? S_OK : CLR_E_INVALID_PARAMETER;
    xSemaphoreTake(bus, portMAX_DELAY);
    frameBytes = hr == S_OK ? length : 0;
    frame_ring_restart(&ring);
    xSemaphoreGive(bus);
}

int NativeRing::Take(CLR_RT_TypedArray_UINT8 frame, HRESULT &hr)
{
    hr = frame.GetSize() >= FRAME_RING_FRAME_BYTES ? S_OK : CLR_E_INVALID_PARAMETER;
    return hr == S_OK ? frame_ring_take(&ring, frame.GetBuffer()) : 0;
}

int NativeRing::TakeRun(
    CLR_RT_TypedArray_UINT8 frame, CLR_RT_TypedArray_UINT8 samples, int offset, int each, int frames, HRESULT &hr)
{
    bool fits =
        frame.GetSize() >= FRAME_RING_FRAME_BYTES && each >= 0 && each <= FRAME_RING_FRAME_BYTES - FRAME_RING_SAMPLES_AT &&
                offset >= 0 && offset + (int64_t)each * frames <= (int64_t)samples.GetSize();
    hr = fits ? S_OK : CLR_E_INVALID_PARAMETER;
    return fits ? frame_ring_take_run(&ring, frame.GetBuffer(), samples.GetBuffer() + offset, each, frames) : 0;
}

void NativeRing::CopyPins(CLR_RT_TypedArray_UINT8 pins, int first, int frames, HRESULT &hr)
{
    hr = pins.GetSize() == FRAME_RING_PINS_KEPT ? S_OK : CLR_E_INVALID_PARAMETER;
    if (hr == S_OK)
        frame_ring_copy_pins(&ring, pins.GetBuffer(), (uint32_t)first, frames);
}

int NativeRing::Backlog(HRESULT &)
{
    return frame_ring_backlog(&ring);
}
