<?xml version="1.0" encoding="UTF-8"?>
<chapter id="leaves">
  <title>Leaves</title>
  <para>Keep them dry and dark until you need them: <see chapter="brewing"/>.</para>
</chapter>
