/** Of 16 records over 32 s, from 1 MHz in steps of 1 Hz. */
export const CHANGE4_LABEL = `<?xml version="1.0" encoding="UTF-8"?>
<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1"><Observation_Area>
  <Time_Coordinates>
    <start_date_time>2023-02-25T06:00:00.000Z</start_date_time><stop_date_time>2023-02-25T06:00:32</stop_date_time>
  </Time_Coordinates>
  <Mission_Area><Instrument_Parm><bands unit="kHz">1000-1002.047</bands></Instrument_Parm></Mission_Area>
</Observation_Area><File_Area_Observational><Table_Binary><records>16</records></Table_Binary></File_Area_Observational>
</Product_Observational>`;
