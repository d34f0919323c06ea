<?xml version="1.0" encoding="UTF-8"?>
<institute>
  <researcher key="A" field="computer science">
    <age>31</age>
    <phd><school>ETH Zürich</school></phd>
  </researcher>
  <researcher key="B" field="computer science">
    <age>52</age>
    <phd><school>ETH Zürich</school></phd>
  </researcher>
  <researcher key="C" field="computer science">
    <age>29</age>
    <master><school>ETH Zürich</school></master>
  </researcher>
  <researcher key="D" field="geology">
    <age>33</age>
    <phd><school>ETH Zürich</school></phd>
  </researcher>
</institute>
