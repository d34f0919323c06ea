<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <shelf topic="trees">
    <book>
      <title>A Year in the Orchard</title>
      <chapter>
        <title>Grafting</title>
        <figure/>
        <figure/>
      </chapter>
      <chapter>
        <title>Pruning</title>
      </chapter>
    </book>
    <book>
      <title>Bark</title>
    </book>
  </shelf>
  <shelf topic="maps">
    <atlas>
      <title>Old Forests</title>
      <figure/>
    </atlas>
  </shelf>
</catalog>
